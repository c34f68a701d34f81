"""The line editor: ghost text, toolbar and menu around one prompt_toolkit prompt."""

import asyncio
from collections.abc import AsyncGenerator, Callable, Iterable

from prompt_toolkit import PromptSession
from prompt_toolkit.enums import EditingMode
from prompt_toolkit.filters import Condition, has_completions, is_done
from prompt_toolkit.formatted_text import AnyFormattedText, StyleAndTextTuples
from prompt_toolkit.history import History
from prompt_toolkit.key_binding import KeyBindings, merge_key_bindings
from prompt_toolkit.layout import (
    ConditionalContainer,
    Dimension,
    FormattedTextControl,
    HSplit,
    VerticalAlign,
    Window,
)

from cryptic_shell.base.suggestion import Suggestion
from cryptic_shell.hosts.prompt import toolbar
from cryptic_shell.hosts.prompt.adapter import Ghost
from cryptic_shell.hosts.prompt.advisor import Advice, Advisor
from cryptic_shell.hosts.prompt.keys import editor_keys
from cryptic_shell.hosts.prompt.menu import MENU_LINES
from cryptic_shell.hosts.serve.messages import Message

_RECALLED = 10_000  # distinct lines that Up and Ctrl-R reach
_GLANCE = 0.5  # seconds between looks at what other prompts have done


class Recalled(History):
    """The server's lines. It stores nothing itself, so secrets and forgotten lines are not in it."""

    def __init__(self, advisor: Advisor) -> None:
        super().__init__()
        self._advisor = advisor

    async def load(self) -> AsyncGenerator[str, None]:
        lines: list[str] = []
        has_come = asyncio.Event()

        def take(reply: Message) -> None:
            lines.extend(reply.get("lines", []))
            has_come.set()

        self._advisor.request("recall", take, limit=_RECALLED)
        await has_come.wait()
        for line in lines:
            yield line

    def load_history_strings(self) -> Iterable[str]:
        return ()

    def append_string(self, string: str) -> None:
        pass

    def store_string(self, string: str) -> None:
        pass


class Editor:
    """Whoever runs it calls `advisor.receive` when that is readable."""

    def __init__(self, advisor: Advisor, vi: bool = False) -> None:
        self.advisor = advisor
        self.shows_keys = False
        # These two hold for as long as the line is the one that they name first.
        self._notice: tuple[str, str] | None = None
        self._when_advised: tuple[str, Callable[[], None]] | None = None
        self._state = ""  # the server's, at the last glance
        self._shown: object = (
            None  # all that the server's answers had put on the screen, at the last of them
        )
        self.prompt: PromptSession[str] = PromptSession(
            editing_mode=EditingMode.VI if vi else EditingMode.EMACS,
            history=Recalled(advisor),
            enable_history_search=True,
            complete_while_typing=False,
            reserve_space_for_menu=0,
            style=toolbar.STYLE,
        )
        self.ghost = Ghost(self.prompt, self._suggest)
        self.bind(editor_keys(self))
        self._add_toolbar()

    def bind(self, keys: KeyBindings) -> None:
        self.prompt.key_bindings = merge_key_bindings(
            [self.prompt.key_bindings or KeyBindings(), keys]
        )

    async def read(
        self,
        message: AnyFormattedText,
        default: str = "",
        started: Callable[[], None] = lambda: None,
    ) -> str:
        """One line. Raises KeyboardInterrupt for Ctrl-C and EOFError for Ctrl-D."""
        self._notice = self._when_advised = self._shown = None
        self.advisor.on_answer = self._redraw
        self.shows_keys = False

        def begin() -> None:
            self.prompt.app.create_background_task(self._watch())
            started()

        return await self.prompt.prompt_async(
            message, default=default, pre_run=begin, set_exception_handler=False
        )

    def fix(self) -> tuple[str, str] | None:
        """A line and its correction: of what is typed, or on an empty line of what was just rejected."""
        buffer = self.prompt.default_buffer
        fix = self._advice().fix
        return (
            (buffer.text or self.advisor.rejected or "", fix.text)
            if fix and not buffer.complete_state
            else None
        )

    def when_advised(self, action: Callable[[], None]) -> None:
        """Act once the server has answered for the line as it is, unless the user has typed on by then."""
        self._advice()
        self._when_advised = self.prompt.default_buffer.text, action
        self._redraw()

    def forget_ghost(self) -> None:
        typed = self.prompt.default_buffer.text
        if found := self.ghost.current():
            self.advisor.forget(
                found.text, lambda message: setattr(self, "_notice", (typed, message))
            )

    def _advice(self) -> Advice:
        return self.advisor.advice(self.prompt.default_buffer.text)

    def _suggest(self, typed: str) -> Suggestion | None:
        return ghost.suggestion if (ghost := self.advisor.advice(typed).ghost) else None

    def _redraw(self) -> None:
        if not self.prompt.app.is_running:
            return
        if self._when_advised and not self.advisor.is_asking:
            (typed, action), self._when_advised = self._when_advised, None
            if typed == self.prompt.default_buffer.text:
                action()
        buffer = self.prompt.default_buffer
        shown = (
            buffer.text,
            self._advice(),
            self._notice,
            self.advisor.language,
            buffer.complete_state,
        )
        if shown != self._shown:  # an idle prompt writes nothing
            self._shown = shown
            self.ghost.expire()
            self.prompt.app.invalidate()

    async def _watch(self) -> None:
        """Ask again when another prompt has learnt or forgotten something."""

        def compare(reply: Message) -> None:
            old, self._state = self._state, reply.get("state", "")
            if old != self._state:
                self.advisor.ask_again()
            has_come.set()

        has_come = asyncio.Event()
        while True:
            has_come.clear()
            self.advisor.request("state", compare)
            await has_come.wait()
            await asyncio.sleep(_GLANCE)

    def _add_toolbar(self) -> None:
        """Right under the line, where the eye is. The prompt's own toolbar sits at the screen's bottom."""
        layout = self.prompt.layout
        is_visible = (
            Condition(lambda: not self.prompt.app.layout.is_searching) & ~is_done & ~has_completions
        )
        status = Window(FormattedTextControl(self._status), dont_extend_height=True)
        buffer = self.prompt.default_buffer
        line = layout.current_window
        line.dont_extend_height = ~has_completions
        line.height = lambda: Dimension(
            min=1 + min(len(buffer.complete_state.completions), MENU_LINES)
            if buffer.complete_state
            else 0
        )
        layout.container = HSplit(
            [layout.container, ConditionalContainer(status, is_visible)], align=VerticalAlign.TOP
        )

    def _status(self) -> StyleAndTextTuples:
        typed, width = self.prompt.default_buffer.text, self.prompt.output.get_size().columns
        if self.shows_keys:
            return [*toolbar.key_help()]
        if self._notice and self._notice[0] == typed:
            return [*toolbar.notice(self._notice[1], width)]
        ghost = self.ghost.current()
        return [
            *toolbar.status(
                typed, ghost.text if ghost else None, self.fix(), self.advisor.language, width
            )
        ]
