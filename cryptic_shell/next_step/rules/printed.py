"""The program says what to run. Anybody may have written its output, so little is believed."""

import re

from rapidfuzz.distance import OSA

from cryptic_shell.next_step.rule import rule
from cryptic_shell.next_step.scene import Scene
from cryptic_shell.next_step.wording import advised_arguments, suggested_mend
from cryptic_shell.shell.commands import simple_commands
from cryptic_shell.shell.runners import program_name
from cryptic_shell.shell.words import unquote
from cryptic_shell.surroundings.disk.files import read_bytes

# No character that a shell acts on: nothing is chained, redirected, expanded or left to fill in.
_INERT = re.compile(r"""[\w ./:@=+,'"-]+""", re.ASCII)
# A blank that the reader is to fill in, such as NAME.
_BLANK = re.compile(r"\.\.\.|example\.com|\b[Yy]our|(?<!\S)(?!HEAD\b)[A-Z][A-Z_]+(?!\S)")
_HELP = {"help", "-h", "--help", "--explain", "--version"}
_RUNS_CODE = {"-c", "-e", "--eval", "--exec", "exec", "eval"}
# The destructive mark knows the common programs. These words give away the others.
_DRASTIC = re.compile(
    r"(?<![^\s:-])(?:rm|del|delete|destroy|drop|erase|purge|prune|remove|uninstall|reset|wipe"
    r"|clean|clear|nuke|kill|force|hard|overwrite|abort|f)(?![^\s:=-])"
)
# Subcommands that print what somebody else wrote.
_SHOWING = {"show", "diff", "log", "logs", "grep", "blame", "cat", "cat-file", "view", "exec"}
_LOOK_ALIKE_EDITS = 2
_INTERPRETER = re.compile(r"python[\d.]*|node|ruby|php|perl|(?:ba|z)?sh")
_ADVISED_OPTION = re.compile(
    r"(?:re-?run|retry|run (?:\w+ ){0,2}again|try again)[\w ]{0,30} with (?:the )?[`'\"]?"
    r"(--[a-z][a-z-]*)(?![\w=-])(?!.*\b(?:more|details|verbose|debug|trace|stack))",
    re.I,
)


@rule(chance=0.8, reads_disk=False, quotes_output=True)
def printed_command(scene: Scene) -> str | None:
    """As in: Please run `gh auth login` first."""
    if not _speaks_for_itself(scene):
        return None
    name = _name_words(scene)
    for rest in advised_arguments(scene.output, program_name(name[-1])):
        is_as_typed = f"{' '.join(scene.texts[len(name) :])} ".startswith(f"{rest} ")
        if is_as_typed or (scene.says("did you mean") and _second_guesses(scene, rest.split()[0])):
            continue
        if _is_harmless(rest) and not _is_in_a_file_named(scene, rest):
            # The program is called as the person called it, with their `sudo` or `./`.
            return f"{scene.line[: scene.words[len(name) - 1].end]} {rest}"
    return None


@rule(chance=0.85, reads_disk=False, quotes_output=True, respells=True)
def printed_word(scene: Scene) -> str | None:
    """As in: 'stauts' is not a git command. The most similar command is status."""
    if not _speaks_for_itself(scene):
        return None
    typed = {word.typed.partition("=")[0]: word for word in scene.words[1:]}
    mend = suggested_mend(scene.output, list(typed))
    if not mend:
        return None
    wrong, right = mend
    if _DRASTIC.search(right) or _is_in_a_file_named(scene, right):
        return None
    if wrong == scene.texts[1] and _second_guesses(scene, right):
        return None
    word = typed[wrong]
    return scene.replacing(word, right + word.typed.removeprefix(wrong))


@rule(chance=0.6, reads_disk=False, quotes_output=True)
def printed_option(scene: Scene) -> str | None:
    """As in: Run the command again with --legacy-peer-deps."""
    found = _ADVISED_OPTION.search(scene.output)
    if not found or len(scene.commands) > 1 or not _speaks_for_itself(scene):
        return None
    option = found[1]
    if scene.has(option) or not _is_harmless(option) or _is_in_a_file_named(scene, option):
        return None
    return f"{scene.line} {option}"


@rule(chance=0.85, repl="*", reads_disk=False, quotes_output=True)
def printed_name(scene: Scene) -> str | None:
    """As in: name 'pritn' is not defined. Did you mean: 'print'?"""
    # psql names a column with its table. Of the two, only the column's name can be in the line.
    output = re.sub(r'"\w+\.(\w+)"', r'"\1"', scene.output)
    mend = suggested_mend(output, re.findall(r"\w+", scene.line))
    if not mend:
        return None
    wrong, right = mend
    return re.sub(rf"\b{wrong}\b", right, scene.line)


def _speaks_for_itself(scene: Scene) -> bool:
    """Whether the output is the program's own, and not that of a file, a page or another host."""
    for command in scene.commands:
        has_input = any(not redirection.writes for redirection in command.redirections)
        if has_input or command.texts[:1] != scene.subject.texts[:1]:
            return False
        if _SHOWING.intersection(command.texts[:2]):
            return False
    if _SHOWING.intersection(scene.command.split()[:2]) or {"logs", "cat"} & set(scene.texts):
        return False
    if scene.is_not_found or scene.program in scene.shell.aliases:  # it may stand for `cat`
        return False
    return len(_name_words(scene)) > 1 or scene.vocabulary.may_have_subcommands(scene.program)


def _second_guesses(scene: Scene, advised: str) -> bool:
    """Whether a look-alike is put for a sound subcommand, as npm puts `star` for `start`."""
    typed = "".join(scene.texts[1:2])
    is_sound = typed in scene.vocabulary.subcommands(scene.program)
    return is_sound and advised != typed and OSA.distance(typed, advised) <= _LOOK_ALIKE_EDITS


def _is_in_a_file_named(scene: Scene, text: str) -> bool:
    """A program that is not known may have been showing one of its arguments."""
    if scene.last.cwd is None:
        return False
    if not all(unquote(word.typed).is_literal for word in scene.words):
        return True  # nobody knows which files `*` or `$NOTES` stood for
    own_words = scene.texts[: len(_name_words(scene))]
    paths = [str(each.path) for each in scene.arguments if each.text not in own_words]
    return any(text.encode() in read_bytes(path) for path in paths)


def _name_words(scene: Scene) -> list[str]:
    """The words that name the program: `git`, `python manage.py` or `python -m pip`."""
    if _INTERPRETER.fullmatch(scene.program) and len(scene.texts) > 1:
        if scene.texts[1] == "-m":
            return [scene.program, *scene.texts[1:3]]
        if not scene.texts[1].startswith("-"):
            return [scene.program, scene.texts[1]]
    return [scene.program]


def _is_harmless(arguments: str) -> bool:
    """Whether printed arguments are complete, worth running, and do only what they seem to."""
    if not _INERT.fullmatch(arguments) or _BLANK.search(arguments):
        return False
    if arguments.count("'") % 2 or arguments.count('"') % 2:
        return False
    texts = simple_commands(arguments)[0].texts
    return (_HELP | _RUNS_CODE).isdisjoint(texts) and not _DRASTIC.search(" ".join(texts))
