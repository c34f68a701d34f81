"""What a rule looks at: the command that matters in a line, its words, its output and the disk."""

import re
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from cryptic_shell.next_step.last_command import NOT_FOUND, LastCommand
from cryptic_shell.next_step.vocabulary import Vocabulary
from cryptic_shell.shell.commands import SimpleCommand, simple_commands
from cryptic_shell.shell.lexer import Word
from cryptic_shell.shell.options import has_option
from cryptic_shell.shell.quoting import quote
from cryptic_shell.shell.runners import program_index, program_name
from cryptic_shell.shell.words import unquote
from cryptic_shell.surroundings.line.places import ParsedLine, WordPlace, read_line
from cryptic_shell.surroundings.snapshot import ShellFacts

# An error is told at the start or at the end. This also bounds what a pattern can cost.
_FIRST_CHARACTERS, _LAST_CHARACTERS = 2000, 3000
_CLOCK_SLACK = 2.0  # seconds by which a command's start may have been noted late


class Argument(NamedTuple):
    """A word that is no option, and that the shell does not expand but for a leading `~/`."""

    word: Word
    place: WordPlace
    path: Path  # what it names, if it is taken for a path

    @property
    def text(self) -> str:
        return self.word.text

    @property
    def kind(self) -> str:
        """What the command takes there: "file", "new" and the others of commands.toml."""
        return self.place.takes.kinds[0]


class Scene:
    """Of a line with several commands, one is the subject: see `_subject`."""

    def __init__(self, last: LastCommand) -> None:
        self.last = last
        self.line = last.line.strip()
        self.status = last.status
        self.output = _shortened(last.output or "")
        self.folder = Path(last.cwd or "/")
        self.shell = last.shell or ShellFacts(home="/", path=())
        self.vocabulary = Vocabulary(self.shell)
        self.commands = simple_commands(self.line) if last.is_shell else []
        self.subject = self._subject()
        # From the program on, so without `sudo` or `CC=gcc`.
        self.words = self.subject.words[program_index(self.subject.words) :]
        self.texts = [word.text for word in self.words]
        self.program = program_name(self.texts[0]) if self.words else ""

    def _subject(self) -> SimpleCommand:
        """After a success it is the last command, and after a failure the first.

        A line that is mended in its first command can be run again whole. So can a pipeline.
        """
        own = [command for command in self.commands if not command.is_substituted]
        if not own:
            return SimpleCommand()
        if self.last.ending == "success":
            has_moved = any(command.texts[:1] in (["cd"], ["pushd"]) for command in own[:-1])
            is_sure = own[-1].operator_before in ("", "&&", ";") and not has_moved
            return own[-1] if is_sure else SimpleCommand()
        if self.status == NOT_FOUND and all(command.is_piped_to for command in own[1:]):
            for command in own:
                if command.words and not self.vocabulary.is_program(command.texts[0]):
                    return command
        return own[0]

    # The line

    @cached_property
    def _parsed(self) -> ParsedLine:
        targets = [each.target for each in self.subject.redirections if each.target]
        end = max((word.end for word in self.words + targets), default=0)
        start = self.words[0].start if self.words else 0
        return read_line(self.line[start:end])

    @property
    def command(self) -> str:
        """The program with its subcommands, as in "git stash pop"."""
        return self._parsed.end.command

    @property
    def works_here(self) -> bool:
        """Whether the disk may be read, and the command was not sent elsewhere as by `git -C`."""
        return self.last.cwd is not None and not self._parsed.end.base

    @cached_property
    def arguments(self) -> list[Argument]:
        """The subcommands, operands, values of options and targets of redirections."""
        targets = [each.target for each in self.subject.redirections if each.target]
        words = {word.typed: word for word in self.words[1:] + targets}
        for word in self.words[1:]:
            option, equals, value = word.typed.partition("=")
            if equals and option.startswith("--"):
                words[value] = word.tail(len(option + equals))
        arguments = []
        for place, typed in self._parsed.arguments:
            meaning = unquote(typed)
            if place.command and typed in words and meaning.is_literal and meaning.text:
                arguments.append(Argument(words[typed], place, self.path(meaning.text)))
        return arguments

    @cached_property
    def operands(self) -> list[Argument]:
        """What the command works on: `a` and `b` in `git add -f a b`."""
        return [
            argument
            for argument in self.arguments
            if argument.place.command == self.command and not argument.place.value
        ]

    def has(self, *options: str) -> bool:
        return has_option(self.texts[1:], options)

    def value_of(self, *options: str) -> Argument | None:
        return next((each for each in self.arguments if each.place.option in options), None)

    # How it ended

    @cached_property
    def is_not_found(self) -> bool:
        """Whether the shell found no such program."""
        if not self.words or self.vocabulary.is_program(self.texts[0]):
            return False
        if "/" in self.texts[0] and self.path(self.texts[0]).exists():
            return False  # it ran, and did not find some other program
        return self.status == NOT_FOUND or self.says("command not found|unknown command")

    def says(self, pattern: str) -> bool:
        """Whether the output has this regular expression, in either case."""
        return re.search(pattern, self.output, re.IGNORECASE) is not None

    def may_say(self, pattern: str) -> bool:
        """As `says`, but output that is not seen gets the benefit of the doubt.

        Several commands get none, since any of them may be the one that failed.
        """
        if self.last.output is None:
            return len(self.commands) == 1
        return self.says(pattern)

    def may_blame(self, text: str) -> bool:
        return self.may_say(re.escape(text))

    # The disk

    def path(self, text: str) -> Path:
        if text == "~" or text.startswith("~/"):
            return Path(self.shell.home + text[1:])
        return self.folder / text

    def is_fresh(self, path: Path) -> bool:
        """Whether it was made or changed while the command ran."""
        return path.exists() and path.stat().st_ctime >= self.last.began - _CLOCK_SLACK

    # Writing the next line

    def quote(self, name: str | Path) -> str:
        """A name from the disk as one word, which no program can take for an option."""
        name = str(name)
        if name.startswith("~/"):
            return "~/" + quote(name[2:], self.last.program)
        if name.startswith("-"):
            name = f"./{name}"
        return quote(name, self.last.program)

    def replacing(self, word: Word, typed: str, through: Word | None = None) -> str:
        """The line with `typed` in place of a word, or of all the words up to `through`."""
        return self.line[: word.start] + typed + self.line[(through or word).end :]

    def adding(self, typed: str) -> str:
        """The line with `typed` just after the program and its subcommands."""
        name = self.command.split()[-1]
        last = next((word for word in self.words if word.text == name), self.words[0])
        return self.replacing(last, f"{last.typed} {typed}")

    def preceded_by(self, command: str) -> str:
        return f"{command} && {self.line}"


def _shortened(output: str) -> str:
    if len(output) <= _FIRST_CHARACTERS + _LAST_CHARACTERS:
        return output
    # Whole rows only: half of a printed command is another command.
    start = output[:_FIRST_CHARACTERS].rpartition("\n")[0]
    end = output[-_LAST_CHARACTERS:].partition("\n")[2]
    return f"{start}\n{end}"
