"""`cryptic ngrams`: the workbench's commands."""

import click

from cryptic_shell.cli import ngrams_models, ngrams_patterns, ngrams_tables


@click.group(
    "ngrams",
    commands=[
        ngrams_tables.count,
        ngrams_tables.lookup,
        ngrams_tables.stats,
        ngrams_tables.convert,
        ngrams_models.model,
        ngrams_models.generate,
        ngrams_models.perplexity,
        ngrams_models.identify,
        ngrams_patterns.patterns,
    ],
    invoke_without_command=True,
)
@click.pass_context
def command(context: click.Context) -> None:
    """Look inside a log or a text: counts, character models, patterns.

    \b
    Examples:
      cryptic ngrams count ~/.bash_history -n 2 --top 10
      cryptic ngrams perplexity new.txt --train old.txt
      cryptic ngrams patterns -p work --gaps
    """
    if context.invoked_subcommand is None:
        click.echo(context.get_help())
