"""Where each word of a line stands: whose argument it is, and what may stand there.

Only the text is looked at here, never the disk.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from cryptic_shell.surroundings.line.table import Row, Takes, table

COMMAND, TEXT, ANY = Takes(("command",)), Takes(("text",)), Takes(("any",))
_READ, _WRITTEN = Takes(("file",)), Takes(("new",))
_NO_ROW = Row((Takes(("any", "subcommand")), ANY), {})
_IS_PLAIN_WORD = re.compile(r"[a-z][a-z0-9-]*").fullmatch
_SAME_AS = {"docker-compose": "docker compose", "podman compose": "docker compose"}

_TOKEN = re.compile(
    r"""(?P<ignored> \\\n )
      | (?P<prose> \#.* | <<(?!<).* )                        # a comment or a here-document
      | (?P<redirection> \d*(?:<<<|>>|>\||[<>]&|[<>](?!\()) | &>>? )
      | (?P<word> (?: [^ \t\n'"\\|&;<>()`$]+ | \\.?
                    | \$'(?:[^'\\]|\\.?)*'? | '[^']*'? | "(?:[^"\\]|\\.?)*"?
                    | [$<>]\([^()]*\) | `[^`]*` | \$(?!\()   # a finished substitution is part of a word
                  )+ )
      | (?P<operator> [$<>]\( | \|\| | && | \|& | [|&;()`\n] )""",
    re.VERBOSE | re.DOTALL,
)
ASSIGNMENT = re.compile(r"(?:[A-Za-z_]\w*|--[\w-]+)=")  # how `CC=gcc` and `--file=x` begin
_NAMES_OUTPUT = re.compile(r"-o|--?out(?:put)?(?:-?(?:file|dir|path))?").fullmatch  # in any program


class WordPlace(NamedTuple):
    """The state of a line between two words."""

    command: str = ""  # with its subcommands, as in "git add"; empty where a command is due
    words: tuple[
        str, ...
    ] = ()  # of that command so far, as typed; or the pipe that it is due after
    position: int = 0  # how many arguments it has had, options apart
    option: str = ""  # the option or redirection just before
    value: Takes | None = None  # what that is known to take
    options_ended: bool = False  # by `--`
    moves: tuple[str, ...] = ()  # where earlier commands of the line have gone with `cd`, as typed
    base: tuple[str, ...] = ()  # and where this one goes, as with `git -C`
    nothing_created: bool = True  # by the line so far, as far as the table tells

    @property
    def row(self) -> Row:
        rows = table().rows
        if row := rows.get(self.command):
            return row
        # A subcommand with no row takes what its parent's row gives after the subcommand.
        parent = self.command.rpartition(" ")[0]
        return Row(rows.get(parent, _NO_ROW).arguments[-1:], {}) if parent else _NO_ROW

    @property
    def takes(self) -> Takes:
        """What the next word may be, unless it is an option."""
        if self.value:
            return self.value
        if not self.command:
            return COMMAND
        arguments = self.row.arguments
        return arguments[min(self.position, len(arguments) - 1)]

    def is_option(self, word: str) -> bool:
        return (
            word.startswith("-") and bool(self.command) and not (self.options_ended or self.value)
        )

    def inside(self, assignment: str) -> "WordPlace":
        """The place of the value in a word that begins as `--file=` or `CC=`."""
        option = assignment.removesuffix("=")
        taken = self.value_of(option) if option.startswith("--") else None
        return self._replace(option=option, value=taken or ANY)

    def value_of(self, option: str) -> Takes | None:
        """What `option` takes, if it is known to take anything."""
        row = self.row
        if row.arguments[-1] == ANY and not row.options.get(option) and _NAMES_OUTPUT(option):
            return _WRITTEN
        # In a cluster such as `-am`, the last letter is the one that can take a value.
        last = option if option.startswith("--") else "-" + option[-1]
        return row.options.get(option) or row.options.get(last)


class ParsedLine(NamedTuple):
    arguments: tuple[tuple[WordPlace, str], ...]  # every finished word but the options, as typed
    end: WordPlace
    commands: int  # how many there are in it


def last_word_start(typed: str) -> int:
    """Where the word begins that `typed` ends in; its length, if no word is begun."""
    tokens = list(_TOKEN.finditer(typed))
    if tokens and tokens[-1].lastgroup == "word" and tokens[-1].end() == len(typed):
        return tokens[-1].start()
    return len(typed)


@lru_cache(maxsize=128)
def read_line(text: str) -> ParsedLine:
    """Follow `text`, whose words are all finished."""
    place, arguments, commands = WordPlace(), [], 1
    for token in _TOKEN.finditer(text):
        word = token[0]
        if token.lastgroup == "word":
            # `a$(b` and `a(N)` go on in a way that is not followed here.
            if not text.startswith(("$(", "(", "`"), token.end()):
                if (assignment := ASSIGNMENT.match(word)) and word.startswith("--"):
                    arguments.append((place.inside(assignment[0]), word[assignment.end() :]))
                elif not assignment and not place.is_option(word):
                    arguments.append((place, word))
            place = _after_word(place, word)
        elif token.lastgroup == "redirection":
            takes = (
                TEXT if word.endswith(("&", "<<<")) else _READ if word.endswith("<") else _WRITTEN
            )
            creates = takes is _WRITTEN
            place = place._replace(
                option=word, value=takes, nothing_created=place.nothing_created and not creates
            )
        elif token.lastgroup == "operator":
            place, commands = _after_operator(place, word), commands + 1
        elif token.lastgroup == "prose":
            place = WordPlace(value=TEXT)
    return ParsedLine(tuple(arguments), place, commands)


def _after_word(place: WordPlace, word: str) -> WordPlace:
    takes = place.takes
    after = place._replace(words=(*place.words, word), option="", value=None)
    if place.is_option(word):
        if word == "--":
            return after._replace(options_ended=True)
        option, equals, value = word.partition("=")
        taken = place.value_of(option)
        if equals:
            return _after_word(place._replace(value=taken or ANY), value)
        return after._replace(option=option, value=taken)
    if takes.kinds[0] in ("command", "module"):
        if ASSIGNMENT.match(word):
            return place
        program = word.lstrip("\\").rpartition("/")[2] or word
        return WordPlace(
            _SAME_AS.get(program, program),
            (program,),
            moves=place.moves,
            base=place.base,
            nothing_created=place.nothing_created,
        )
    if "base" in takes.kinds:
        return after._replace(base=(*place.base, word))
    if place.value or (place.option.startswith("--") and word.isdigit()):  # as in `--max-depth 2`
        return after
    longer = f"{place.command} {word}"
    is_subcommand = longer in table().rows or ("subcommand" in takes.kinds and _IS_PLAIN_WORD(word))
    if place.position == 0 and is_subcommand:
        return after._replace(command=_SAME_AS.get(longer, longer))
    return after._replace(position=place.position + 1)


def _after_operator(place: WordPlace, operator: str) -> WordPlace:
    if operator == ")":
        # What follows belongs to a command outside the brackets, in a folder that is no longer known.
        return WordPlace("echo", moves=("-",) if place.moves else (), nothing_created=False)
    moves = place.moves
    if place.command and place.row.arguments[0].kinds == ("destination",):
        moves += (place.words[-1] if len(place.words) > 1 else "~",)
    creates_nothing = not place.command or place.command in table().create_nothing
    return WordPlace(
        words=("|",) * (operator in ("|", "|&")),
        moves=moves,
        nothing_created=place.nothing_created and creates_nothing,
    )
