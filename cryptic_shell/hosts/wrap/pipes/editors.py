"""Reading one line of each kind, in a way that the program can cut short."""

from collections.abc import Awaitable, Callable

from prompt_toolkit import PromptSession
from prompt_toolkit.application import get_app
from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import ANSI
from prompt_toolkit.history import DummyHistory
from prompt_toolkit.layout.processors import Processor, Transformation, TransformationInput

from cryptic_shell.base.debug import log_fault
from cryptic_shell.hosts.prompt.advisor import Advisor
from cryptic_shell.hosts.prompt.editor import Editor
from cryptic_shell.hosts.prompt.pieces import STYLE
from cryptic_shell.hosts.wrap.pipes.transcript import Wanted


class CutShort(Exception):
    def __init__(self, draft: Document) -> None:
        self.draft = draft


class _Hidden(Processor):
    """Shows nothing of the line, not even its length."""

    def apply_transformation(self, transformation_input: TransformationInput) -> Transformation:
        return Transformation([("class:hint", "(hidden)")], lambda _: 0, lambda _: 0)


class Editors:
    """Each erases itself when it ends. `interruption` returns when it must end at once."""

    def __init__(
        self, advisor: Advisor, vi: bool, interruption: Callable[[], Awaitable[None]]
    ) -> None:
        self._for_commands = Editor(advisor, vi)
        self._for_commands.prompt.app.erase_when_done = True
        self._vi, self._interruption = vi, interruption
        self.fault: str | None = None  # why commands too are read plainly

    async def read(self, wanted: Wanted, prompt: str, draft: Document) -> str:
        """Raises CutShort, KeyboardInterrupt for Ctrl-C and EOFError for Ctrl-D."""
        if wanted is Wanted.COMMAND and not self.fault:
            try:
                return await self._for_commands.read(ANSI(prompt), draft, self._start_watching)
            except (CutShort, EOFError):
                raise
            except Exception as error:  # the user's program must go on
                log_fault("editing", error)
                self.fault = f"editing failed ({type(error).__name__}); the program goes on"
        # A new one each time, so that neither Up nor Undo can bring a password back.
        plain: PromptSession[str] = PromptSession(
            vi_mode=self._vi,
            history=DummyHistory(),
            input_processors=[_Hidden()] if wanted is Wanted.SECRET else [],
            erase_when_done=True,
            style=STYLE,
        )
        return await plain.prompt_async(ANSI(prompt), default=draft, pre_run=self._start_watching)

    def _start_watching(self) -> None:
        app = get_app()
        buffer = app.current_buffer

        async def watch() -> None:
            await self._interruption()
            if not app.is_done:
                app.exit(exception=CutShort(buffer.document))

        app.create_background_task(watch())
