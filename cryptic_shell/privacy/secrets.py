"""Finding the secrets in a line, so that it is neither stored nor learnt.

A value is a secret by its shape (shapes.py, cards.py), or by its place and its looks together: the surer the
place, the less it needs to look like one. Places come from a table of programs (programs.txt), from names
(names.py), and from signs of logging in (signs.py).
"""

import re
from collections.abc import Iterable, Iterator

from cryptic_shell.privacy import commands, shapes, signs
from cryptic_shell.privacy.cards import cards
from cryptic_shell.privacy.cues import may_hold_secret, odd_values
from cryptic_shell.privacy.found import Secret
from cryptic_shell.privacy.looks import Looks, looks
from cryptic_shell.privacy.names import is_sign
from cryptic_shell.privacy.words import Stage, Word, calls, shell_stages

MASK = "****"  # the same for every secret, so that its length does not show
_BEFORE_COMMAND = re.compile(r"(?:[\w-]+=)?(?:\$\(|`)?")  # alias x=..., $(...)
_PROSE_OPTIONS = (
    "-m",
    "-am",
    "--message",
    "--title",
    "--body",
    "--subject",
    "--description",
    "--comment",
)
_OPTION_AT_END = re.compile(r"\s-\S+ ?(?:\S+[:%,])?$")
_STRING = re.compile(r"'[^']*'|\"[^\"]*\"")
_NAME_BUT_KEYWORD = re.compile(r"\b\w++(?!=)")
# Characters. The rules take up to a quarter of a second on such a line (measured), in a server that all
# terminals wait for. A longer one is judged by the quick test alone.
_LONGEST_READ = 5000
_SHORTEST = 6  # characters of a line with a secret: `auth x`
_DEEPEST = 3  # levels of quoting that are opened: ssh host "sh -c 'mysql -px'"


def kind_of_secret(line: str) -> str | None:
    """What kind of secret `line` holds, such as "card number", or None if it holds none."""
    if len(line) >= _SHORTEST:
        for secret in find_secrets(line) if may_hold_secret(line) else cards(line):
            return secret.kind
    return None


def find_secrets(line: str) -> Iterator[Secret]:
    """Every secret in `line`, the surest first. They may overlap."""
    yield from cards(line)
    if len(line) > _LONGEST_READ:
        if may_hold_secret(line):
            yield Secret("possible secret in a very long line", 0, len(line))
        return
    yield from shapes.by_shape(line)
    yield from _in_text(line, _DEEPEST, by_looks=True)


def masked(line: str, also: Iterable[tuple[int, int]] = ()) -> str:
    """`line` with MASK for each secret, for each span of `also`, and for what else may be a password."""
    spans = [*also, *((secret.start, secret.end) for secret in find_secrets(line))]
    if spans:
        found = {line[start:end] for start, end in spans}  # a password is often given twice
        others = (
            word for word in odd_values(line) if word.text in found or looks(word) >= Looks.DIGEST
        )
        spans += [(word.start, word.end) for word in others]
    shown: list[str] = []
    done = 0
    for start, end in sorted(spans):
        if start > done or not shown:
            shown += [line[done:start], MASK]
        done = max(done, end)
    return "".join(shown) + line[done:]


def _in_text(text: str, depth: int, by_looks: bool) -> Iterator[Secret]:
    """`depth`: how many more levels of quoting to open. `by_looks`: whether the general rule applies."""
    stages = shell_stages(text)
    known = [commands.in_known_places(stage) for stage in stages]
    harmless = {end for _, ends in known for end in ends}
    # Names are found inside quotes too, so the outermost level does for all.
    for secret in shapes.by_name(text) if depth == _DEEPEST else ():
        if secret.end not in harmless:
            yield secret
    for stage, (secrets, _) in zip(stages, known, strict=True):
        stage_by_looks = by_looks and not commands.is_everyday(stage)
        secrets += commands.after_names(stage)
        if stage_by_looks:
            secrets += signs.near_signs(stage)
        yield from (secret for secret in secrets if secret.end not in harmless)
        if depth:
            yield from _in_quotes(stage, depth - 1, stage_by_looks)
    if "(" in text and by_looks:
        yield from _in_calls(text)


def _in_calls(text: str) -> Iterator[Secret]:
    # A keyword is a sign only for its own value, which shapes.py judges.
    is_signed = any(map(is_sign, _NAME_BUT_KEYWORD.findall(_STRING.sub("", text))))
    for call in calls(text):
        if any(word.typed for word in call.words[1:]):  # some argument is a string
            yield from commands.in_known_places(call)[0]
            yield from commands.after_names(call)
            yield from signs.near_signs(call, is_signed)


def _in_quotes(stage: Stage, depth: int, by_looks: bool) -> Iterator[Secret]:
    """The secrets in words that are commands or code themselves."""
    options = ["", *(word.text for word in stage.words[:-1]), *[""] * len(stage.given)]
    for option, word in zip(options, stage.words + stage.given, strict=True):
        if (start := _BEFORE_COMMAND.match(word.text)) and start.end():
            word = word.tail(start.end())
        if " " in word.text or ("(" in word.text and word.text != word.typed):
            is_prose = not by_looks or option in _PROSE_OPTIONS
            for secret in _in_text(word.text, depth, by_looks=not is_prose):
                if not is_prose or _stands_out(secret, word.text):
                    yield _placed(secret, word)


def _stands_out(secret: Secret, prose: str) -> bool:
    """Whether a secret is one even in a message, where "auth cleanup" is no command."""
    value = prose[secret.start : secret.end]
    is_after_option = _OPTION_AT_END.search(prose, max(0, secret.start - 40), secret.start)
    return bool(is_after_option) or looks(Word(value, value, 0)) >= Looks.WEAK


def _placed(secret: Secret, word: Word) -> Secret:
    """A secret of a word's text, with its place in the line. If escapes are in the way, all of the word."""
    at = word.typed.find(word.text)
    if at < 0:
        return Secret(secret.kind, word.start, word.end)
    return Secret(secret.kind, word.start + at + secret.start, word.start + at + secret.end)
