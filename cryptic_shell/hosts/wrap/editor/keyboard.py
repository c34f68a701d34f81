"""Our editor's keyboard. It gets only the bytes that it is handed, so it reads none past Enter."""

import codecs
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

from prompt_toolkit.input import Input
from prompt_toolkit.input.typeahead import get_typeahead
from prompt_toolkit.input.vt100_parser import Vt100Parser
from prompt_toolkit.key_binding import KeyPress


class EditorInput(Input):
    def __init__(self) -> None:
        self._keys: list[KeyPress] = []
        self._parser = Vt100Parser(self._keys.append)
        self._decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
        self._notify: Callable[[], None] | None = None

    @property
    def is_read(self) -> bool:
        """Whether the editor is running, and would act on keys."""
        return self._notify is not None

    def give(self, keys: bytes) -> None:
        """The editor acts on them before this returns."""
        self._parser.feed(self._decoder.decode(keys))
        if self._notify:
            self._notify()

    def take_back(self) -> bytes:
        """Keys after the line's end, which prompt_toolkit would keep for the next prompt."""
        return "".join(key.data for key in get_typeahead(self)).encode(errors="surrogateescape")

    # The rest is what prompt_toolkit asks of any input.

    def read_keys(self) -> list[KeyPress]:
        keys = list(self._keys)
        self._keys.clear()  # the parser appends to this very list
        return keys

    def flush_keys(self) -> list[KeyPress]:
        self._parser.flush()
        return self.read_keys()

    @contextmanager
    def attach(self, input_ready_callback: Callable[[], None]) -> Iterator[None]:
        self._notify = input_ready_callback
        try:
            yield
        finally:
            self._notify = None

    def detach(self) -> AbstractContextManager[None]:
        return nullcontext()

    def raw_mode(self) -> AbstractContextManager[None]:
        return nullcontext()

    def cooked_mode(self) -> AbstractContextManager[None]:
        return nullcontext()

    def fileno(self) -> int:
        return 0

    def typeahead_hash(self) -> str:
        return "wrap"

    @property
    def closed(self) -> bool:
        return False
