"""What Up and Ctrl-R reach."""

import asyncio
from collections.abc import AsyncGenerator, Iterable

from prompt_toolkit.history import History

from cryptic_shell.hosts.prompt.advisor import Advisor
from cryptic_shell.hosts.serve.messages import Message

_RECALLED = 10_000  # distinct lines


class ServerHistory(History):
    """It stores nothing itself, so secrets and forgotten lines are not in it."""

    def __init__(self, advisor: Advisor) -> None:
        super().__init__()
        self._advisor = advisor

    async def load(self) -> AsyncGenerator[str, None]:
        reply = await answer_to(self._advisor, "recall", limit=_RECALLED)
        for line in reply.get("lines", []):
            yield line

    def load_history_strings(self) -> Iterable[str]:
        return ()

    def append_string(self, string: str) -> None:
        pass

    def store_string(self, string: str) -> None:
        pass


async def answer_to(advisor: Advisor, op: str, **members: object) -> Message:
    """The server's reply, for a task in the background. Keys are handled meanwhile."""
    replies: asyncio.Queue[Message] = asyncio.Queue()
    advisor.request(op, replies.put_nowait, **members)
    return await replies.get()
