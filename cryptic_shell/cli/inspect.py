"""`cryptic inspect`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from cryptic_shell.base.text import printable
from cryptic_shell.cli.common.options import model_options, open_engine
from cryptic_shell.cli.common.output import counted, file_size, page_width, print_table

if TYPE_CHECKING:
    from rich.tree import Tree

    from cryptic_shell.trees.forest import Forest
    from cryptic_shell.trees.outline import Twig

_CLASSES_SHOWN, _WORDS_SHOWN = 20, 12  # a screen's rows, and about a row's words


@click.command("inspect")
@click.argument("text", default="")
@model_options
def command(text: str, model: Path | None, profile: str | None) -> None:
    """Show the character, word and command trees, and the classes of words.

    The branches that are drawn are those under TEXT.

    \b
    Examples:
      cryptic inspect -p bash "git "
      cryptic inspect -m agent.model AN
    """
    from rich.console import Console
    from rich.text import Text

    from cryptic_shell.trees import outline

    engine = open_engine(model, profile, None)
    engine.verify()
    forest, text = engine.forest, engine.language.normal(text)
    rows = []
    for family in forest.families:
        size = outline.size(forest, family)
        rows.append(
            [
                family.shape.name,
                size.trees,
                size.nodes,
                size.depth,
                size.bytes,
                file_size(size.bytes),
            ]
        )
    print_table(
        ["family", "trees", "nodes", "depth", "bytes", ""],
        rows,
        counted(len(forest.log), "command"),
    )

    console = Console(width=page_width())
    for title, twig, between in (
        ("Characters: how lines went on", outline.characters_under(forest, text), ""),
        ("Words: what followed in the line", outline.words_under(forest, text), " · "),
        ("Commands: what came after this name", outline.commands_under(forest, text), ""),
    ):
        console.print(Text(f"\n{title}", style="bold"))
        console.print(
            _drawn(twig, between) if twig.times else Text("nothing was learnt under this text")
        )
    console.print(Text("\nClasses: words of like shape between like neighbours", style="bold"))
    _print_classes(forest)


def _print_classes(forest: "Forest") -> None:
    from cryptic_shell.trees.classes import WordClasses

    rows = []
    for found in WordClasses(forest).classes:
        if len(found.words) > 1:
            commonest = [word for word, _ in found.words.most_common(_WORDS_SHOWN)]
            rows.append([len(found.words), found.words.total(), printable(" ".join(commonest))])
    print_table(["words", "uses", "commonest"], rows[:_CLASSES_SHOWN])


def _drawn(twig: "Twig", between: str) -> "Tree":
    """`between` goes between a branch's symbols."""
    from rich.text import Text
    from rich.tree import Tree

    from cryptic_shell.ngrams.keys import END

    label = between.join(symbol.strip() if between else symbol for symbol in twig.symbols)
    if label.strip() != label:  # a space at either end would not be seen
        label = label.replace(" ", "␣")
    if label == END:
        name = Text("(end)", "italic")
    elif not label:
        name = Text("(start)", "italic")
    else:
        name = Text(printable(label))
    tree = Tree(name + Text(f"  {twig.times:,}", "cyan"))
    tree.children = [_drawn(child, between) for child in twig.children]
    if twig.others:
        tree.add(Text(f"and {twig.others:,} more", "dim"))
    return tree
