"""Ghost text in any prompt_toolkit application."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from prompt_toolkit import PromptSession
from prompt_toolkit.auto_suggest import Suggestion as GhostText
from prompt_toolkit.buffer import Buffer
from prompt_toolkit.filters import Condition, emacs_mode, has_focus
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent, merge_key_bindings

from cryptic_shell.base.suggestion import Suggestion

if TYPE_CHECKING:
    from cryptic_shell.engine import Engine


class Ghost:
    """Keeps a suggestion behind the cursor, and binds the keys that take it.

    prompt_toolkit's AutoSuggest is not asked on an empty line or after Backspace, and races with
    fast typing. So the ghost is worked out just before drawing, which also asks only once for a
    burst of keys.
    """

    def __init__(
        self, prompt: PromptSession[Any], suggest: Callable[[str], Suggestion | None]
    ) -> None:
        self._prompt, self._suggest = prompt, suggest
        self._buffer: Buffer = prompt.default_buffer
        self._asked: str | None = None
        self._answer: Suggestion | None = None
        prompt.app.before_render += lambda _: self._show()
        prompt.app.on_reset += lambda _: self.expire()
        prompt.key_bindings = merge_key_bindings(
            [prompt.key_bindings or KeyBindings(), self._keys()]
        )

    def expire(self) -> None:
        """Ask again, even if the text is the same."""
        self._asked = None

    def current(self) -> Suggestion | None:
        buffer = self._buffer
        if self._prompt.is_password or buffer.complete_state:
            return None
        if not buffer.document.is_cursor_at_the_end:
            return None
        if self._asked != buffer.text:
            self._asked, self._answer = buffer.text, self._suggest(buffer.text)
        return self._answer

    def _show(self) -> None:
        app = self._prompt.app
        found = self.current() if not app.is_done and app.layout.has_focus(self._buffer) else None
        self._buffer.suggestion = GhostText(found.text[len(self._buffer.text) :]) if found else None

    def _keys(self) -> KeyBindings:
        keys = KeyBindings()
        shown = has_focus(self._buffer) & Condition(lambda: self.current() is not None)

        def take(end: Callable[[Suggestion], int | None]) -> None:
            if found := self.current():
                self._buffer.insert_text(found.text[len(self._buffer.text) : end(found)])

        @keys.add("right", filter=shown)
        @keys.add("end", filter=shown)
        @keys.add("c-e", filter=shown)
        @keys.add("c-f", filter=shown)
        def _(event: KeyPressEvent) -> None:
            """Take all of the ghost."""
            take(lambda found: None)

        # In vi mode, Escape and then f finds a character.
        @keys.add("escape", "f", filter=shown & emacs_mode)
        @keys.add("escape", "right", filter=shown)
        @keys.add("c-right", filter=shown)
        def _(event: KeyPressEvent) -> None:
            """Take one word of the ghost."""
            take(lambda found: found.word_end)

        return keys


def attach(prompt: PromptSession[Any], engine: "Engine") -> None:
    """Give `prompt` the engine's ghost text and the keys that take it.

    Call `engine.learn` for each line.
    """
    Ghost(prompt, engine.suggest)
