"""A language: optional knowledge about a host's commands, read from a TOML file."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cryptic_shell.base.files import config_table
from cryptic_shell.base.patterns import SlowPatternError
from cryptic_shell.base.text import shared_start
from cryptic_shell.errors import CrypticError
from cryptic_shell.language.patterns import Patterns
from cryptic_shell.language.shipped import SHIPPED, is_shipped_copy, read_shipped
from cryptic_shell.shell.commands import chain_links
from cryptic_shell.shell.destructive import is_destructive as is_destructive_in_shell

if TYPE_CHECKING:
    from cryptic_shell.language.codes import Code, Codes

__all__ = ["PLAIN", "SHIPPED", "VERSION", "Language"]

VERSION = 3
# Characters of an entry that `free_text` sees. Chosen: it bounds a long line's cost.
_FREE_TEXT_WITHIN = 100


@dataclass(frozen=True)
class Language:
    """The keys of the file, which docs/languages.md describes.

    A user's patterns run under a time limit. Only `is_private` raises SlowPatternError, for the
    gate to name the pattern and keep the line out; the other methods give the cautious answer.
    """

    version: int = VERSION
    name: str = "plain"
    case: str = "exact"
    spaces: str = "learn"
    free_text: list[str] = field(default_factory=list)
    chain: str = ""
    stand_ins: dict[str, str] = field(default_factory=dict)
    destructive: list[str] = field(default_factory=list)
    changes: list[str] = field(default_factory=list)
    private: list[str] = field(default_factory=list)
    rejections: list[str] = field(default_factory=list)
    usual: list[str] = field(default_factory=list)
    codes: dict[str, Any] = field(default_factory=dict)
    terms: dict[str, str] = field(default_factory=dict)
    words: dict[str, dict[str, str]] = field(default_factory=dict)
    fields: list[dict[str, str]] = field(default_factory=list)
    kinds: dict[str, dict[str, Any]] = field(default_factory=dict)
    ends: list[str] = field(default_factory=list)
    screens: list[dict[str, Any]] = field(default_factory=list)
    shipped: bool = False  # not a key: set for the product's own languages

    @classmethod
    def named(cls, name: str | Path) -> "Language":
        """A shipped language, or the one in the TOML file at `name`."""
        if name in SHIPPED:
            return _shipped(name)
        path = Path(name)
        if not path.is_file():
            raise CrypticError(
                f"{name}: no such language: name a TOML file or one of {', '.join(SHIPPED)}"
            )
        try:
            return _checked({"name": path.stem, **config_table(path)})
        except (OSError, ValueError) as error:
            raise CrypticError(f"{path}: not a valid language: {error}") from None

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> "Language":
        """From `to_data` of any release. Raises ValueError.

        A shipped language comes back as it is today.
        """
        if is_shipped_copy(data):
            return _shipped(data["name"])
        if data.get("shipped"):
            raise ValueError(f"language '{data.get('name')}' needs a newer cryptic-shell")
        return _checked({key: value for key, value in data.items() if key != "shipped"})

    def to_data(self) -> dict[str, Any]:
        """What a model or profile stores: a user's language whole, a shipped one by its name."""
        if self.shipped:
            return {"version": VERSION, "name": self.name, "shipped": True}
        return asdict(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return Language.from_data, (self.to_data(),)  # another process has no use for our caches

    @property
    def spaced(self) -> bool | None:
        """Whether spaces separate words. None leaves it to the log."""
        return {"separate": True, "ignore": False}.get(self.spaces)

    @property
    def is_shell(self) -> bool:
        """Whether this is the shipped language of shells, whose lines the shell lexer reads."""
        return self.shipped and self.name == "shell"

    def normal(self, line: str) -> str:
        """The one spelling under which a line is learnt. Typing on only ever adds to its end."""
        line = self._cased(line)
        if self.spaces != "ignore" or " " not in line:
            return line
        return "".join(line[i] for i in self.kept(line))

    def kept(self, line: str) -> list[int]:
        """The index in `line` of each character of its normal form."""
        with suppress(SlowPatternError):
            return self._kept(line)
        return list(range(len(line)))

    def with_spaces_of(self, typed: str, fix: str) -> str:
        """A fix of `typed`'s normal form, with the spaces that count once the fix is made.

        MN takes no name, so `MN1DOE/JO MS` loses its space. The fix to NM must bring it back.
        """
        normal, cased = self.normal(typed), self._cased(typed)
        if len(normal) == len(cased):
            return fix
        same_end = shared_start(normal[::-1], fix[::-1])
        if not same_end:
            return fix
        tail = cased[self.kept(typed)[len(normal) - same_end] :]
        return self.normal(fix[: len(fix) - same_end] + tail.rstrip())

    def standard(self, text: str) -> str:
        """`text` with the host's own characters for their stand-ins. Lines are learnt as typed."""
        return text.translate(self._stand_ins) if self.stand_ins else text

    def in_case_of(self, typed: str, text: str) -> str:
        """`text`, which is in normal form, in the case of the last letter that the user typed."""
        letters = (character for character in reversed(typed) if character.isalpha())
        if self.case == "upper" and next(letters, "").islower():
            return _recased(str.lower, text)
        return text

    def entries(self, line: str) -> list[str]:
        """The chained entries of a line, in normal form and without stand-ins."""
        return [entry for part in self.parts(line) if (entry := part.strip())]

    def parts(self, line: str) -> list[str]:
        """As `entries`, with the empty ones: the last part is the one being typed."""
        with suppress(SlowPatternError):
            return self._parts(line)
        return [self.standard(self._cased(line))]

    def code_of(self, entry: str) -> "Code | None":
        """The code that one of `entries` starts with."""
        return self.code_table.of(entry) if self.codes else None

    def has_known_code(self, line: str) -> bool:
        """Whether every entry of the line starts with one of the codes."""
        entries = self.entries(line) if self.codes else []
        return bool(entries) and all(map(self.code_of, entries))

    def is_well_formed(self, line: str, finished: bool = True) -> bool:
        """Whether every entry fits the format of a known code or, unless `finished`, still can.

        Never where the language gives no format: nothing is known to be right there.
        """
        if not self.has_formats or not line.strip():
            return False
        *whole, last = (part.strip() for part in self.parts(line))
        fits = self.code_table.fits
        if not all(fits(entry, True) for entry in whole):
            return False
        return fits(last, finished) if last else not finished

    def is_free_text(self, line: str, index: int) -> bool:
        """Whether the format takes anything at `index`, as in a remark, so cannot vouch for it."""
        entry = self.parts(line[:index])[-1].lstrip()
        return self.has_formats and self.code_table.takes_anything_after(entry)

    def warm_up(self) -> None:
        """Read now what the first keys would wait for: some 50 ms for a language with formats."""
        if self.has_formats:
            self.code_table.warm_up()
        self.is_destructive("true")  # a shell's tables are read when first needed

    def changes_booking(self, line: str) -> bool:
        """Whether some entry does more than show: it sells, stores, cancels, ends or tickets."""
        codes = map(self.code_of, self.entries(line) if self.codes else [])
        if any(code and code.changes for code in codes):
            return True
        return self._may_have_entry("changes", line) or self.is_destructive(line)

    def ends_booking(self, entry: str) -> bool:
        """Whether the booking that was in hand is no longer so after one of `entries`."""
        with suppress(SlowPatternError):
            return self._any_starts("ends", entry)
        return True

    def is_destructive(self, line: str) -> bool:
        if self.is_shell:
            return is_destructive_in_shell(line)
        return self._may_have_entry("destructive", line)

    def is_private(self, line: str) -> bool:
        """Raises SlowPatternError if any pattern that judges lines takes too long on this one."""
        if not self.shipped:
            self._has_entry("destructive", line)
            self._has_entry("changes", line)
        return self._has_entry("private", line)

    def is_rejection(self, reply: str) -> bool:
        """Whether the host's reply says that it refused the line."""
        rows = [row.strip() for row in reply.splitlines()]
        try:
            rejections = self.patterns.all("rejections", self.rejections)
            return any(pattern.search(row) for pattern in rejections for row in rows)
        except SlowPatternError as error:
            self.overruns.add(str(error))
            return False

    @cached_property
    def overruns(self) -> set[str]:
        """Messages about slow `rejections`. The gate names other slow patterns, but not these."""
        return set()

    @cached_property
    def has_formats(self) -> bool:
        return not all(isinstance(code, str) for code in self.codes.values())

    @cached_property
    def code_table(self) -> "Codes":
        from cryptic_shell.language.codes import Codes  # a shell's prompt never needs it

        return Codes(self.codes, self.terms, self.words, self.kinds, self.spaces)

    @cached_property
    def patterns(self) -> Patterns:
        return Patterns(self.name, trusted=self.shipped)

    @cached_property
    def _stand_ins(self) -> dict[int, str]:
        return str.maketrans(self.stand_ins)

    def _kept(self, line: str) -> list[int]:
        if self.spaces != "ignore":
            return list(range(len(line)))
        line = self.standard(self._cased(line))
        starts = {end for _, end in self._links(line)}
        kept, entry, free = [], "", False
        for i, character in enumerate(line):
            if i in starts:
                entry, free = "", False
            if character == " ":
                free = free or self._any_starts("free_text", entry)
                if not free:
                    continue
            kept.append(i)
            if len(entry) < _FREE_TEXT_WITHIN:
                entry += character
        return kept

    def _parts(self, line: str) -> list[str]:
        line = self.standard(self._cased(line))
        if self.spaces == "ignore" and " " in line:
            line = "".join(line[i] for i in self._kept(line))
        if not (links := self._links(line)):
            return [line]
        bounds = [0, *(at for link in links for at in link), len(line)]
        return [line[start:end] for start, end in zip(bounds[::2], bounds[1::2], strict=True)]

    def _links(self, line: str) -> list[tuple[int, int]]:
        """Where each link of a chain starts and ends."""
        if self.is_shell:
            return chain_links(line)
        if not self.chain:
            return []
        return [link.span() for link in self.patterns.one("chain", self.chain).finditer(line)]

    def _has_entry(self, key: str, line: str) -> bool:
        if self.shipped and not getattr(self, key):
            return False
        return any(
            self._any_starts(key, entry) for part in self._parts(line) if (entry := part.strip())
        )

    def _may_have_entry(self, key: str, line: str) -> bool:
        with suppress(SlowPatternError):
            return self._has_entry(key, line)
        return True

    def _any_starts(self, key: str, text: str) -> bool:
        return any(pattern.match(text) for pattern in self.patterns.all(key, getattr(self, key)))

    def _cased(self, line: str) -> str:
        return _recased(str.upper, line) if self.case == "upper" else line


@cache
def _shipped(name: str) -> Language:
    """Not checked: the tests do that, so that a launch need not."""
    return Language(name=name, shipped=True, **read_shipped(name))


def _checked(data: dict[str, Any]) -> Language:
    from cryptic_shell.language.checks import check

    if isinstance(data.get("version"), int) and data["version"] > VERSION:
        raise ValueError(f"version {data['version']} needs a newer cryptic-shell")
    check(data)
    language = Language(**data)
    for code in language.codes:
        spelt = code.replace("<number>", "")
        if not code or language.standard(language.normal(spelt)) != spelt:
            raise ValueError(
                f"code '{code}' can never match: write it as 'case' and 'spaces' make it"
            )
    return language


def _recased(change: Callable[[str], str], text: str) -> str:
    """Change case without changing length: ß stays ß."""
    changed = change(text)
    if len(changed) == len(text):
        return changed
    return "".join(change(c) if len(change(c)) == 1 else c for c in text)


PLAIN = Language.named("plain")  # in force when none is named
