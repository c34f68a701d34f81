"""What a prompt asks of the server, and tells it. The server decides; a host draws and forwards.

Nothing here waits: an answer that has not come is simply not shown.
"""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from cryptic_shell.hosts.serve.client import Client
from cryptic_shell.hosts.serve.messages import Message

if TYPE_CHECKING:  # each wrapper would pay for these in memory
    from cryptic_shell.base.suggestion import Suggestion
    from cryptic_shell.language.language import Language

LONGEST_LINE = 2000  # characters; a longer line is a paste, and gets no suggestion
_LONGEST_OUTPUT = 32_000  # characters that are forwarded; the server refuses a megabyte


class MarkedSuggestion(NamedTuple):
    """A row of the server's `suggestions`."""

    text: str
    confidence: float
    word_end: int
    is_destructive: bool

    @property
    def suggestion(self) -> "Suggestion":
        from cryptic_shell.base.suggestion import Suggestion

        return Suggestion(self.text, self.confidence, self.word_end)


class Advice(NamedTuple):
    ghost: MarkedSuggestion | None = None
    fix: MarkedSuggestion | None = None  # of what is typed; on an empty line, of the last line


class Advisor:
    """Call `receive` whenever it is readable, and then draw `advice` again.

    Only one question is under way at a time, so fast typing builds no queue.
    """

    def __init__(self, client: Client, language: str = "plain") -> None:
        """`language` names the one that is expected, until the server has said which it has."""
        self.client = client
        self.language_name = language
        self.has_codes = False  # the language is a reservation system's
        self.cwd: str | None = None
        self.rejected: str | None = None  # the line that the fix on an empty line is of
        self.on_answer: Callable[[], None] = lambda: None  # called after `receive`
        self._language_data: Message | None = None
        self._language: Language | None = None
        self._handlers: dict[int, Callable[[Message], None]] = {}
        self._warnings: list[str] = []  # not yet shown
        self._faults: set[str] = set()  # each is told once
        self._typed: str | None = None  # the line that the advice is for
        self._advice = Advice()
        self._lines: list[MarkedSuggestion] | None = None
        self._lines_wanted = 0
        self._round = 0  # grows whenever the answers that are on their way become stale
        self._is_asking = False
        self.request("language", self._take_language)

    @property
    def language(self) -> "Language":
        """Made on first use, as only our own editor needs more than its name."""
        from cryptic_shell.language.language import Language

        if not self._language:
            data = self._language_data
            self._language = (
                Language.from_data(data) if data else Language.named(self.language_name)
            )
        return self._language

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
            error = reply.get("error", "")
            if error.startswith("internal error") and error not in self._faults:
                self._faults.add(error)
                self._warnings.append(f"prediction failed: {error}; the prompt goes on")
            if handler := self._handlers.pop(reply["id"], None):
                handler(reply)
        if self.client.take_news():
            self.ask_again()
        self.on_answer()

    def warnings(self) -> list[str]:
        """Those not yet shown."""
        own, self._warnings = self._warnings, []
        return self.client.warnings() + own

    # What to draw

    def advice(self, typed: str) -> Advice:
        """What is known now for this line."""
        if typed != self._typed:
            # While the user types along the ghost it stays, so that it does not flicker.
            ghost = self._advice.ghost if self._follows_ghost(typed) else None
            self._typed, self._advice, self._lines = typed, Advice(ghost), None
            self.ask_again()
        return self._advice

    def best_lines(self, typed: str, limit: int) -> list[MarkedSuggestion] | None:
        """Whole lines for a list, best first, or None until they have come.

        From now on they are asked for at each key, after the ghost. A `limit` of 0 ends that.
        """
        is_new_limit = limit != self._lines_wanted
        self._lines_wanted = limit
        if is_new_limit and typed == self._typed:
            self.ask_again()
        self.advice(typed)
        return self._lines

    @property
    def is_asking(self) -> bool:
        """Whether the advice for the line is still on its way."""
        return self._is_asking

    def ask_again(self) -> None:
        """Keep the advice until there is newer."""
        self._round += 1
        self._ask()

    def expire(self) -> None:
        """Drop the advice, since a command has run or a line was forgotten."""
        self._typed, self._advice, self._lines = None, Advice(), None
        self._round += 1

    # What has happened

    def ran(self, line: str) -> None:
        """The host has taken `line`. Give "" for one that is hidden, withheld or unreadable."""
        self.request("send", text=line, cwd=self.cwd)
        self.expire()

    def ended(
        self,
        status: int | None = None,
        output: Sequence[str] = (),
        *,
        is_cut: bool = False,
        rejections: Sequence[str] = (),
        withheld: Sequence[str] = (),
    ) -> None:
        """The next prompt has come. `output` is the rows between, less their start if `is_cut`.

        `rejections` are patterns by which this program refuses a line. `withheld` are the lines of
        an entry that may be recorded only if the host has accepted it.
        """
        text = "\n".join(output)
        self.request(
            "settle",
            status=status,
            output=text[-_LONGEST_OUTPUT:],
            cut=is_cut or len(text) > _LONGEST_OUTPUT,
            rejections=list(rejections),
            lines=list(withheld),
            cwd=self.cwd,
        )
        self.expire()

    def forget(self, suggested: str, then: Callable[[str], None]) -> None:
        """Erase the line behind a ghost. `then` gets a message for the user."""
        self.request(
            "forget", lambda reply: then(reply.get("message") or reply["error"]), text=suggested
        )
        self.expire()

    # The questions about one line, in turn: the ghost, the fix, and the list.

    def _ask(self) -> None:
        typed = self._typed
        if not self._is_asking and typed is not None and len(typed) <= LONGEST_LINE:
            self._question("suggest", self._take_ghost)

    def _take_ghost(self, reply: Message) -> None:
        self._advice = self._advice._replace(ghost=_first_offer(reply))
        self._question("fix", self._take_fix)

    def _take_fix(self, reply: Message) -> None:
        self._advice = self._advice._replace(fix=_first_offer(reply))
        if not self._typed:
            self.rejected = reply.get("of")
        if self._lines_wanted:
            self._question("best_lines", self._take_lines, limit=self._lines_wanted)

    def _take_lines(self, reply: Message) -> None:
        self._lines = [offer(row) for row in reply.get("suggestions", [])]

    def _question(self, op: str, take: Callable[[Message], None], **members: object) -> None:
        asked_in = self._round

        def answered(reply: Message) -> None:
            self._is_asking = False
            if asked_in == self._round:
                take(reply)
            else:
                self._ask()

        self._is_asking = True
        self.request(op, answered, text=self._typed, cwd=self.cwd, **members)

    def _follows_ghost(self, typed: str) -> bool:
        ghost = self._advice.ghost
        if not ghost or self._typed is None or not typed.startswith(self._typed):
            return False
        return ghost.text.startswith(typed) and ghost.text != typed

    def _take_language(self, reply: Message) -> None:
        if "language" in reply:
            self._language_data, self._language = reply["language"], None
            self.language_name, self.has_codes = reply["language"]["name"], reply["has_codes"]


def offer(row: Message) -> MarkedSuggestion:
    """One of a reply's `suggestions`."""
    return MarkedSuggestion(row["text"], row["confidence"], len(row["word"]), row["destructive"])


def _first_offer(reply: Message) -> MarkedSuggestion | None:
    rows = reply.get("suggestions")
    return offer(rows[0]) if rows else None
