"""Having bash and fish say what they run: how their hooks are loaded, and how their reports are read.

A report travels in the shell's output, so that it keeps its place among what is printed, and is taken out
before the terminal sees it. It is `FS ESC ] 7770 ; mark ; shell ; kind ; fields... BEL`, percent-encoded:

    names    a part of "aliases = functions and builtins = variables"
    paths    PATH, CDPATH, HOME; it ends the names
    prompt   the last exit status, the directory, bash's newest history entry, the shell's process id
    ran      the last exit status, the directory, the line or bash's newest history entry, its number
"""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

_FOLDER = Path(__file__).with_name("hooks")
_BASH_HOOK = (
    '{ (builtin . "$CRYPTIC_HOOKS/hook.bash" prompt $?) || builtin . "$CRYPTIC_HOOKS/hook.bash" install'
    " || :; } 2>/dev/null"
)
_BASH_RC_OPTIONS = ("--rcfile", "--init-file")
_BASH_WITHOUT_RC = re.compile(r"--(?:norc|login|posix)|-[a-zA-Z]*l[a-zA-Z]*")
_USUAL_DATA_DIRS = "/usr/local/share:/usr/share"  # what an unset XDG_DATA_DIRS means
_FIRST_BYTE = b"\x1c"  # FS: terminals ignore it, and it is so rare that a flood is searched at next to no cost
_LONGEST_REPORT = 2**20  # bytes that are held back while its end is awaited
_HISTORY_ENTRY = re.compile(r" *\d+[ *] (.*)", re.DOTALL)  # as bash lists it
_ENCODED = re.compile(rb"%([0-9A-Fa-f]{2})")


class Report(NamedTuple):
    shell: str
    kind: str
    fields: list[str]


class Hooks:
    def __init__(self) -> None:
        self._mark = os.urandom(4).hex()  # so that no file that is printed can pass for the shell
        self._start = _FIRST_BYTE + f"\x1b]7770;{self._mark};".encode()
        self._report = re.compile(
            re.escape(self._start) + rb"([^\x00-\x1f]*)(\x07|\Z|(?=[\x00-\x1f]))"
        )
        self._held = b""

    def launch(self, arguments: Sequence[str]) -> tuple[list[str], dict[str, str]]:
        """The arguments and further variables that start a shell with its hook, and those that it starts."""
        program, *options = arguments
        name = Path(program).name
        data_dirs = (os.environ.get("XDG_DATA_DIRS") or _USUAL_DATA_DIRS).removesuffix(
            f":{_FOLDER}"
        )
        variables = {
            "CRYPTIC_MARK": self._mark,
            "CRYPTIC_HOOKS": str(_FOLDER),
            "CRYPTIC_BASH_HOOK": _BASH_HOOK,
            "XDG_DATA_DIRS": f"{data_dirs}:{_FOLDER}",
        }
        if name == "bash" and not any(map(_BASH_WITHOUT_RC.fullmatch, options)):
            rc = Path.home() / ".bashrc"
            if at := next(
                (i + 1 for i, word in enumerate(options[:-1]) if word in _BASH_RC_OPTIONS), 0
            ):
                rc, options = Path(options[at]).absolute(), options[: at - 1] + options[at + 1 :]
            return [program, "--rcfile", str(_FOLDER / "rc.bash"), *options], variables | {
                "CRYPTIC_RC": str(rc)
            }
        if name == "fish":  # with --no-config it does not look in XDG_DATA_DIRS
            options = [
                "-C",
                'source "$CRYPTIC_HOOKS/fish/vendor_conf.d/cryptic-wrap.fish"',
                *options,
            ]
        inherited = os.environ.get("PROMPT_COMMAND", "").replace(_BASH_HOOK, "").strip()
        return [program, *options], variables | {
            "PROMPT_COMMAND": f"{inherited}\n{_BASH_HOOK}".strip()
        }

    def split(self, output: bytes) -> list[bytes | Report]:
        """The output, cut at the reports in it."""
        output, self._held = self._held + output, b""
        if _FIRST_BYTE not in output:
            return [output]
        pieces: list[bytes | Report] = []
        done = 0
        for found in self._report.finditer(output):
            pieces.append(output[done : found.start()])
            done = found.end()
            if found[2]:
                shell, kind, *fields = [*map(_decoded, found[1].split(b";")), ""]
                pieces.append(Report(shell, kind, fields[:-1]))
            elif done == len(output) and len(found[0]) < _LONGEST_REPORT:
                self._held = found[0]
            # Otherwise it was cut short, as when Ctrl-C throws output away, and is dropped.
        last = output.rfind(_FIRST_BYTE, max(done, len(output) - len(self._start)))
        if last >= 0 and self._start.startswith(output[last:]):
            output, self._held = output[:last], output[last:]
        return [piece for piece in (*pieces, output[done:]) if piece]


class BashHistory:
    """Tells from the newest entry of bash's history whether a line that runs was kept there."""

    def __init__(self) -> None:
        self._newest = ""  # with its number
        self._has_prompted = False

    def prompted(self, entry: str) -> None:
        self._newest, self._has_prompted = entry, True

    def ran(self, entry: str, is_first: bool) -> tuple[str, bool]:
        """The entry's text, and whether it is surely the line that runs. If not, that may still repeat it.

        A bash that inherited the hook reports no prompt before its first command, so its history is unknown.
        """
        is_new = entry != self._newest and (self._has_prompted or not is_first)
        self._newest, self._has_prompted = entry or self._newest, False
        return found[1] if (found := _HISTORY_ENTRY.fullmatch(entry)) else "", is_new


def _decoded(field: bytes) -> str:
    return os.fsdecode(_ENCODED.sub(lambda found: bytes([int(found[1], 16)]), field))
