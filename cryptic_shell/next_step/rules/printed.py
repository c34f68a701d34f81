"""The program says what to run. Anybody may have written its output, so little is believed."""

import re
from collections.abc import Iterator

from rapidfuzz.distance import OSA

from cryptic_shell.next_step.rule import rule
from cryptic_shell.next_step.scene import Scene
from cryptic_shell.shell.commands import simple_commands
from cryptic_shell.shell.runners import program_name, runners
from cryptic_shell.surroundings.disk.files import read_bytes
from cryptic_shell.surroundings.line.table import command_table

_ADVICE = re.compile(
    r"\b(?:(?:re-?)?run(?:ning)?|try|use|using|execute|call|type|with|via|first|mean|meant)\b", re.I
)
# Advice that is not for now, or only leads to more reading.
_ASIDE = re.compile(
    r"\b(?:not|never|n't) (?:run|use|try|call)|\bthen run|\bto (?:see|list|abort|skip|undo|update,)"
    r"|\bfor (?:more|a list|details|help|usage)|\busage:|\bexamples?:|^remote:",
    re.I,
)
_ROW_LABEL = r"(?:(?:hint|help|note|tip|error|npm error|npm ERR!):? +)?"
_CLOSING_QUOTES = {"`": "`'", "'": "'", '"': '"', "‘": "’", "“": "”"}
# Where a command ends that stands in a sentence without quotes.
_PROSE = re.compile(
    r"[.,!?)](?: |$)| (?:to|first|and|or|before|then|in|if|for|from|instead|again|now|so)\b| [(#]"
)
# No character that a shell acts on: nothing is chained, redirected, expanded or left to fill in.
_INERT = re.compile(r"""[\w ./:@=+,'"-]+""", re.ASCII)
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
_SPEAKING_KINDS = {"subcommand", "make-target", "just-recipe"}
_INTERPRETER = re.compile(r"python[\d.]*|node|ruby|php|perl|(?:ba|z)?sh")

_SUGGESTING = re.compile(
    r"(?:did you|do you|maybe you|perhaps you|you may have) meant?(?: this| one of these)?"
    r"|most similar \w+ (?:is|are)|similar (?:name|\w+) exists?|possible (?:\w+ )?\w+s?:"
    r"|choose from|suggestions?:",
    re.I,
)
_SUGGESTED_WORD = re.compile(r"(?<![\w-])-{0,2}\w(?:[\w.:-]*\w)?", re.ASCII)
_SUGGESTIONS_LENGTH = 300  # characters after the phrase, in which the suggested words stand
_LEAST_LIKENESS = 0.6  # of a word and its mend, from 0 to 1; `pus` and `push` have 0.75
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
    for rest in _advised(scene.output, name):
        if _is_harmless(rest) and not _is_in_a_file_named(scene, rest):
            # The program is called as the person called it, with their `sudo` or `./`.
            return f"{scene.line[: scene.words[len(name) - 1].end]} {rest}"
    return None


@rule(chance=0.85, reads_disk=False, quotes_output=True)
def printed_word(scene: Scene) -> str | None:
    """As in: 'stauts' is not a git command. The most similar command is status."""
    if not _speaks_for_itself(scene):
        return None
    typed = {word.text.partition("=")[0]: word for word in scene.words[1:]}
    mend = _best_mend(scene.output, list(typed))
    if not mend:
        return None
    wrong, right = mend
    if _DRASTIC.search(right) or _is_in_a_file_named(scene, right):
        return None
    return scene.replacing(
        typed[wrong], right + typed[wrong].typed.partition(wrong)[2].strip("'\"")
    )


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
    mend = _best_mend(output, re.findall(r"\w+", scene.line))
    if not mend:
        return None
    wrong, right = mend
    return re.sub(rf"\b{wrong}\b", right, scene.line)


def _speaks_for_itself(scene: Scene) -> bool:
    """Whether the output is the program's own, and not that of a file, a page or another host."""
    for command in scene.commands:
        if command.texts[:1] != scene.subject.texts[:1] or _SHOWING.intersection(command.texts[:4]):
            return False
        if any(not redirection.writes for redirection in command.redirections):
            return False
    if scene.is_not_found or scene.program in runners():
        return False
    if scene.program in scene.last.shell.aliases:  # it may stand for `cat`
        return False
    row = command_table().rows.get(scene.program)
    if row is None or len(_name_words(scene)) > 1:
        return True
    return not _SPEAKING_KINDS.isdisjoint(row.arguments[0].kinds)


def _is_in_a_file_named(scene: Scene, text: str) -> bool:
    """A program that is not known may have been showing one of its arguments."""
    if scene.last.cwd is None:
        return False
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


def _advised(output: str, name: list[str]) -> Iterator[str]:
    """The arguments of each command of this program that the output tells the reader to run."""
    called = re.escape(program_name(name[-1]))
    mention = re.compile(rf"(?<![\w./-])(?:python[\d.]* (?:-m )?)?(?:\./)?{called} +(?=[\w-])")
    stands_alone = re.compile(rf"\s*{_ROW_LABEL}(?:[$>] )?")
    row_above = ""
    for row in filter(str.strip, output.splitlines()):
        for found in mention.finditer(row):
            before, rest = row[: found.start()], row[found.end() :]
            is_alone = stands_alone.fullmatch(before)
            context = f"{row_above} {row}" if is_alone else row
            if _ASIDE.search(context):
                continue
            if is_alone and (_ADVICE.search(row_above) or row_above.endswith(":")):
                if before or row_above.endswith(":"):  # or it is only a sentence's first word
                    yield rest.partition(" #")[0].strip()
            elif before[-1:] in _CLOSING_QUOTES and _ADVICE.search(before):
                yield re.split(f"[{_CLOSING_QUOTES[before[-1]]}]", rest)[0].strip()
            elif re.search(rf"{_ADVICE.pattern}:? +(?:\$ )?$", before, re.I):
                yield _PROSE.split(rest)[0].strip()
        row_above = row.rstrip()


def _is_harmless(arguments: str) -> bool:
    if not _INERT.fullmatch(arguments) or _BLANK.search(arguments):
        return False
    if arguments.count("'") % 2 or arguments.count('"') % 2:
        return False
    texts = simple_commands(arguments)[0].texts
    return (_HELP | _RUNS_CODE).isdisjoint(texts) and not _DRASTIC.search(" ".join(texts))


def _best_mend(output: str, typed_words: list[str]) -> tuple[str, str] | None:
    """A typed word that the output complains of, and the word that it suggests for it."""
    phrase = _SUGGESTING.search(output)
    if not phrase:
        return None
    complaint = output[: phrase.start()]
    # The suggestions end at an empty row, or where the program goes on to its usage.
    listed = output[phrase.end() :][:_SUGGESTIONS_LENGTH].lstrip("?: \n")
    listed = re.split(r"\n\n|\n(?:Usage|Run|See|For|To|Try)\b", listed)[0]
    suggested = [word for word in _SUGGESTED_WORD.findall(listed) if word not in typed_words]
    blamed = [word for word in typed_words if word in _SUGGESTED_WORD.findall(complaint)]
    pairs = [(wrong, right) for right in suggested for wrong in blamed or typed_words]
    best = max(pairs, key=_likeness, default=None)
    if best and _likeness(best) >= _LEAST_LIKENESS:
        return best
    # A lone suggestion for a word in quotes need not look like it: `ls` may be `list`.
    quoted = [word for word in blamed if re.search(f"[`'\"]{re.escape(word)}[`'\"]", complaint)]
    if len(quoted) == len(suggested) == 1:
        return quoted[0], suggested[0]
    return None


def _likeness(pair: tuple[str, str]) -> float:
    wrong, right = (word.lstrip("-").lower() for word in pair)
    return OSA.normalized_similarity(wrong, right)
