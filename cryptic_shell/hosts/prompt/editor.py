"""The line editor: one prompt_toolkit prompt with a ghost, and under it a toolbar and a list."""

import asyncio
from collections.abc import Callable, Coroutine
from typing import TypeVar

from prompt_toolkit import PromptSession
from prompt_toolkit.document import Document
from prompt_toolkit.enums import EditingMode
from prompt_toolkit.filters import Condition, is_done, is_searching, to_filter
from prompt_toolkit.formatted_text import AnyFormattedText, StyleAndTextTuples
from prompt_toolkit.key_binding import KeyBindings, merge_key_bindings
from prompt_toolkit.layout import (
    ConditionalContainer,
    Dimension,
    FormattedTextControl,
    HSplit,
    VerticalAlign,
    Window,
)

from cryptic_shell.hosts.prompt import toolbar
from cryptic_shell.hosts.prompt.advisor import Advisor
from cryptic_shell.hosts.prompt.assistant import Assistant
from cryptic_shell.hosts.prompt.history import ServerHistory, answer_to
from cryptic_shell.hosts.prompt.keys import editor_keys, key_help
from cryptic_shell.hosts.prompt.pieces import STYLE, Pieces

_WATCH_SECONDS = 0.5  # between looks at what other prompts have done

Result = TypeVar("Result")


def run_advised(advisor: Advisor, work: Coroutine[None, None, Result]) -> Result:
    """Run `work`, and meanwhile hand the server's answers to `advisor`."""
    # Windows' usual loop cannot watch a socket.
    with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
        runner.get_loop().add_reader(advisor.fileno(), advisor.receive)
        return runner.run(work)


class Editor:
    """Whoever runs it calls `advisor.receive` when that is readable, as `run_advised` does."""

    def __init__(self, advisor: Advisor, vi: bool = False) -> None:
        self.advisor = advisor
        self.prompt: PromptSession[str] = PromptSession(
            editing_mode=EditingMode.VI if vi else EditingMode.EMACS,
            history=ServerHistory(advisor),
            enable_history_search=True,
            search_ignore_case=Condition(lambda: advisor.language.case == "upper"),
            complete_while_typing=False,
            reserve_space_for_menu=0,
            style=STYLE,
        )
        self._assistant = Assistant(self.prompt, advisor)
        self._server_state = ""  # at the last look
        self.bind(editor_keys(self._assistant))
        self._add_rows_under_the_line()

    def bind(self, keys: KeyBindings) -> None:
        bound = self.prompt.key_bindings or KeyBindings()
        self.prompt.key_bindings = merge_key_bindings([bound, keys])

    async def read(
        self,
        message: AnyFormattedText,
        default: str | Document = "",
        started: Callable[[], None] = lambda: None,
    ) -> str:
        """One line. Raises KeyboardInterrupt for Ctrl-C and EOFError for Ctrl-D."""
        self._assistant.start_line()
        self.advisor.on_answer = self._assistant.take_answer

        def begin() -> None:
            self.prompt.app.create_background_task(self._watch_other_prompts())
            started()

        return await self.prompt.prompt_async(
            message, default=default, pre_run=begin, set_exception_handler=False
        )

    async def _watch_other_prompts(self) -> None:
        """Ask again when one of them has learnt or forgotten something."""
        while True:
            state = (await answer_to(self.advisor, "state")).get("state", "")
            if state != self._server_state:
                self._server_state = state
                self.advisor.ask_again()
            await asyncio.sleep(_WATCH_SECONDS)

    def _add_rows_under_the_line(self) -> None:
        """That is where the eye is. prompt_toolkit's own toolbar sits at the screen's bottom."""
        assistant, layout = self._assistant, self.prompt.layout
        layout.current_window.dont_extend_height = to_filter(True)
        status = Window(FormattedTextControl(lambda: [*self._status()]), dont_extend_height=True)
        # It keeps its height however few its rows are, so that the screen stays still.
        rows = Window(
            FormattedTextControl(self._list),
            height=lambda: Dimension(max=assistant.list_height, preferred=assistant.list_height),
        )
        has_list = Condition(lambda: assistant.shows_list and not assistant.shows_keys)
        under = HSplit([status, ConditionalContainer(rows, has_list)])
        layout.container = HSplit(
            [layout.container, ConditionalContainer(under, ~is_searching & ~is_done)],
            align=VerticalAlign.TOP,
        )

    def _list(self) -> StyleAndTextTuples:
        width = self.prompt.output.get_size().columns
        return [*self._assistant.line_list().drawn(self.advisor.language, width)]

    def _status(self) -> Pieces:
        assistant, language = self._assistant, self.advisor.language
        typed, width = assistant.buffer.text, self.prompt.output.get_size().columns
        if assistant.shows_keys:
            return key_help()
        if notice := assistant.notice():
            return toolbar.notice(notice, width)
        if fix := assistant.fix():
            return toolbar.did_you_mean(typed, fix, language, width)
        if ghost := assistant.ghost.current():
            return toolbar.reading(ghost.text, toolbar.WITH_GHOST, language, width)
        hints = toolbar.WITH_CHOICE if assistant.chosen() else toolbar.OTHERWISE
        return toolbar.reading(typed, hints, language, width)
