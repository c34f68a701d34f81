"""Where each word of a line stands: whose argument it is, and what may stand there.

Only the text is looked at here, never the disk.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from cryptic_shell.shell.lexer import HERE_DOCUMENT_OPERATORS, Word, tokenize
from cryptic_shell.shell.runners import program_name
from cryptic_shell.surroundings.line.table import ANY, COMMAND, TEXT, Row, Takes, command_table

NAME_AND_EQUALS = re.compile(r"(?:[A-Za-z_]\w*|--[\w-]+)=")  # how `CC=gcc` and `--file=x` begin
_READ, _WRITTEN = Takes(("file",)), Takes(("new",))
_UNKNOWN_COMMAND = Row((Takes(("any", "subcommand")), ANY), {})
_SUBCOMMAND = re.compile(r"[a-z][a-z0-9-]*")
_OUTPUT_OPTION = re.compile(r"-o|--?out(?:put)?(?:-?(?:file|dir|path))?")  # in any program
_SAME_AS = {"docker-compose": "docker compose", "podman compose": "docker compose"}


class WordPlace(NamedTuple):
    """The state of a line between two words."""

    command: str = ""  # with its subcommands, as in "git add"; empty where a command is due
    words: tuple[str, ...] = ()  # of that command so far, as typed; or the pipe before it
    position: int = 0  # how many arguments it has had, options apart
    option: str = ""  # the option or redirection just before
    value: Takes | None = None  # what that is known to take
    options_ended: bool = False  # by `--`
    moves: tuple[str, ...] = ()  # where earlier commands of the line have gone with `cd`, as typed
    base: tuple[str, ...] = ()  # and where this one goes, as with `git -C`
    nothing_created: bool = True  # by the line so far, as far as the table tells

    @property
    def row(self) -> Row:
        rows = command_table().rows
        if row := rows.get(self.command):
            return row
        parent = self.command.rpartition(" ")[0]
        if not parent:
            return _UNKNOWN_COMMAND
        # A subcommand with no row takes what its parent's row gives after the subcommand.
        return Row(rows.get(parent, _UNKNOWN_COMMAND).arguments[-1:], {})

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
        if not self.command or self.options_ended or self.value:
            return False
        return word.startswith("-")

    def inside(self, name_and_equals: str) -> "WordPlace":
        """The place of the value in a word that begins as `--file=` or `CC=`."""
        option = name_and_equals.removesuffix("=")
        taken = self.value_of(option) if option.startswith("--") else None
        return self._replace(option=option, value=taken or ANY)

    def value_of(self, option: str) -> Takes | None:
        """What `option` takes, if it is known to take anything."""
        row = self.row
        if option in row.options:
            return row.options[option]
        if row.arguments[-1] == ANY and _OUTPUT_OPTION.fullmatch(option):
            return _WRITTEN
        if option.startswith("--"):
            return None
        # In a cluster such as `-am`, the last letter is the one that can take a value.
        return row.options.get("-" + option[-1])


class ParsedLine(NamedTuple):
    arguments: tuple[tuple[WordPlace, str], ...]  # every finished word but the options, as typed
    end: WordPlace
    commands: int  # how many there are in it


@lru_cache(maxsize=128)
def last_word_start(typed: str) -> int:
    """Where the word begins that `typed` ends in; its length, if no word is begun."""
    tokens = tokenize(typed)
    if tokens and isinstance(tokens[-1], Word) and tokens[-1].end == len(typed):
        return tokens[-1].start
    return len(typed)


@lru_cache(maxsize=128)
def read_line(text: str) -> ParsedLine:
    """Follow `text`, whose words are all finished."""
    place = WordPlace()
    arguments: list[tuple[WordPlace, str]] = []
    commands = 1
    for token in tokenize(text):
        if isinstance(token, Word):
            # `a$(b` and `a(N)` go on in a way that is not followed here.
            is_whole = not text.startswith(("$(", "(", "`"), token.end)
            if is_whole and (argument := _argument(place, token.typed)):
                arguments.append(argument)
            place = _after_word(place, token.typed)
        elif token.kind == "comment" or token.typed in HERE_DOCUMENT_OPERATORS:
            place = WordPlace(value=TEXT)  # the rest is prose
            break
        elif token.kind == "redirection":
            place = _after_redirection(place, token.typed)
        else:
            place = _after_operator(place, token.typed)
            commands += 1
    return ParsedLine(tuple(arguments), place, commands)


def _argument(place: WordPlace, word: str) -> tuple[WordPlace, str] | None:
    """The argument that `word` is or holds, with its place. None for a flag or an assignment."""
    named = NAME_AND_EQUALS.match(word)
    if named and word.startswith("--"):
        return place.inside(named[0]), word[named.end() :]
    if named or place.is_option(word):
        return None
    return place, word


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
        return _after_program(place, word)
    if "base" in takes.kinds:
        return after._replace(base=(*place.base, word))
    if place.value or (place.option.startswith("--") and word.isdigit()):  # as in `--max-depth 2`
        return after
    longer = f"{place.command} {word}"
    may_be_subcommand = "subcommand" in takes.kinds and _SUBCOMMAND.fullmatch(word)
    if place.position == 0 and (may_be_subcommand or longer in command_table().rows):
        return after._replace(command=_SAME_AS.get(longer, longer))
    return after._replace(position=place.position + 1)


def _after_program(place: WordPlace, word: str) -> WordPlace:
    if NAME_AND_EQUALS.match(word):
        return place  # the program is still due
    program = program_name(word)
    return WordPlace(
        command=_SAME_AS.get(program, program),
        words=(program,),
        moves=place.moves,
        base=place.base,
        nothing_created=place.nothing_created,
    )


def _after_redirection(place: WordPlace, operator: str) -> WordPlace:
    if operator.endswith(("&", "<<<")):  # a descriptor's number follows, or the input itself
        return place._replace(option=operator, value=TEXT)
    if operator.endswith("<"):
        return place._replace(option=operator, value=_READ)
    return place._replace(option=operator, value=_WRITTEN, nothing_created=False)


def _after_operator(place: WordPlace, operator: str) -> WordPlace:
    if operator == ")":
        # What follows belongs to a command outside the brackets, so it is text, as after `echo`.
        # A `cd` inside them may be undone: as after `cd -`, the folder is no longer known.
        return WordPlace("echo", moves=("-",) if place.moves else (), nothing_created=False)
    moves = place.moves
    if place.command and place.row.arguments[0].kinds == ("destination",):
        destination = place.words[-1] if len(place.words) > 1 else "~"
        moves += (destination,)
    creates_nothing = not place.command or place.command in command_table().create_nothing
    return WordPlace(
        words=("|",) if operator in ("|", "|&") else (),
        moves=moves,
        nothing_created=place.nothing_created and creates_nothing,
    )
