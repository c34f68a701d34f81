"""What a prompt asks of the server. Nothing here waits: an answer that has not come is simply not shown."""

from collections.abc import Callable
from typing import NamedTuple

from cryptic_shell.base.suggestion import SHOWN, Suggestion
from cryptic_shell.hosts.serve.client import Client
from cryptic_shell.hosts.serve.messages import Message
from cryptic_shell.language.language import Language

LONGEST_LINE = 2000  # characters; a longer line is a paste, and gets no suggestion


class MarkedSuggestion(NamedTuple):
    suggestion: Suggestion
    is_destructive: bool

    @property
    def text(self) -> str:
        return self.suggestion.text


class Advice(NamedTuple):
    ghost: MarkedSuggestion | None = None
    fix: MarkedSuggestion | None = (
        None  # of what is typed, or on an empty line of what was just rejected
    )


class Advisor:
    """Call `receive` when it is readable. Only one question is under way, so fast typing builds no queue."""

    def __init__(self, client: Client, language: Language | None = None) -> None:
        """`language` is the one that is expected, and serves until the server has named its own."""
        self.client = client
        self.language = language or Language()
        self.cwd: str | None = None
        self.rejected: str | None = None  # the line that the host has just refused
        self.on_answer: Callable[[], None] = lambda: None  # called after `receive`
        self._handlers: dict[int, Callable[[Message], None]] = {}
        self._problems: set[str] = set()
        self._shown_problems: set[str] = set()
        self._typed: str | None = None  # the line that the advice is for
        self._advice = Advice()
        self._round = 0  # grows whenever the answers that are on their way become stale
        self._is_asking = False
        self.request("language", self._take_language)

    def fileno(self) -> int:
        return self.client.fileno()

    def request(
        self, op: str, then: Callable[[Message], None] | None = None, **members: object
    ) -> None:
        """`then` gets the reply, which after a failure lacks the op's members."""
        number = self.client.request(op, **members)
        if then:
            self._handlers[number] = then

    def receive(self) -> None:
        for reply in self.client.replies():
            if reply.get("error", "").startswith("internal error"):
                self._problems.add(f"prediction failed: {reply['error']}; the prompt goes on")
            if handler := self._handlers.pop(reply["id"], None):
                handler(reply)
        self.on_answer()

    @property
    def is_asking(self) -> bool:
        """Whether the advice for the line is still on its way."""
        return self._is_asking

    def warnings(self) -> list[str]:
        """Those not yet shown."""
        problems = self._problems | self.language.overruns
        new, self._shown_problems = sorted(problems - self._shown_problems), problems
        return self.client.warnings() + new

    def advice(self, typed: str) -> Advice:
        """What is known now for this line. Ask again after `receive`."""
        if typed != self._typed:
            ghost = (
                self._advice.ghost
                if self._typed is not None and typed.startswith(self._typed)
                else None
            )
            # While the user types along the ghost it stays, so that it does not flicker.
            is_followed = ghost and ghost.text.startswith(typed) and ghost.text != typed
            self._typed, self._advice = typed, Advice(ghost if is_followed else None)
            self.ask_again()
        return self._advice

    def expire(self) -> None:
        """Drop the advice, since a command has run or a line was forgotten."""
        self._typed, self._advice = None, Advice()
        self._round += 1

    def ask_again(self) -> None:
        self._round += 1
        self._ask()

    def forget(self, suggested: str, then: Callable[[str], None]) -> None:
        """Erase the line behind a ghost. `then` gets a message for the user."""
        self.request(
            "forget", lambda reply: then(reply.get("message") or reply["error"]), text=suggested
        )
        self.expire()

    def _ask(self) -> None:
        typed = self._typed
        if not self._is_asking and typed is not None and len(typed) <= LONGEST_LINE:
            self._question("suggest", self._take_ghost, text=typed)

    def _question(
        self, op: str, take: Callable[[MarkedSuggestion | None], None], **members: object
    ) -> None:
        def answered(reply: Message) -> None:
            self._is_asking = False
            if asked_in == self._round:
                take(next(map(offer, reply.get("suggestions", [])), None))
            else:
                self._ask()

        asked_in, self._is_asking = self._round, True
        self.request(op, answered, cwd=self.cwd, **members)

    def _take_ghost(self, ghost: MarkedSuggestion | None) -> None:
        typed = self._typed

        def take_fix(fix: MarkedSuggestion | None) -> None:
            fix = fix if fix and fix.suggestion.confidence >= SHOWN else None
            # While a rejected line's fix is on offer, no other line is.
            is_rival = fix and ghost and not typed and not fix.text.startswith(ghost.text)
            self._advice = Advice(None if is_rival else ghost, fix)

        if typed or not self.rejected:
            self._advice = self._advice._replace(ghost=ghost)
        if wrong := typed or self.rejected:
            self._question("correct", take_fix, text=wrong, finished=not typed, limit=1)

    def _take_language(self, reply: Message) -> None:
        if "language" in reply:
            self.language = Language.from_data(reply["language"])


def offer(row: Message) -> MarkedSuggestion:
    """One of a reply's `suggestions`."""
    return MarkedSuggestion(
        Suggestion(row["text"], row["confidence"], len(row["word"])), row["destructive"]
    )
