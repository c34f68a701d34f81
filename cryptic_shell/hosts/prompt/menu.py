"""The Tab menu: whole lines, likeliest first, each with its chance and what its code means."""

from prompt_toolkit.buffer import Buffer, CompletionState
from prompt_toolkit.completion import Completion

from cryptic_shell.base.text import printable
from cryptic_shell.hosts.prompt.advisor import Advisor, MarkedSuggestion, offer
from cryptic_shell.hosts.serve.messages import Message
from cryptic_shell.language.language import Language
from cryptic_shell.language.readback import meaning

MENU_LINES = 8  # few enough to take in at a glance
_LEAST_CHANCE = 0.01  # a smaller one would be shown as 0%


def open_menu(buffer: Buffer, advisor: Advisor) -> None:
    """It opens when the server has answered, unless the line has changed. A sole choice is just taken."""
    line = buffer.document
    typed = line.text_before_cursor

    def show(reply: Message) -> None:
        choices = [
            _choice(offer(row), typed, advisor.language) for row in reply.get("suggestions", [])
        ]
        if buffer.document != line or not choices:
            return
        if len(choices) == 1:
            buffer.apply_completion(choices[0])
        else:
            buffer.complete_state = CompletionState(line, choices)

    advisor.request("complete", show, text=typed, cwd=advisor.cwd, limit=MENU_LINES)


def _choice(line: MarkedSuggestion, typed: str, language: Language) -> Completion:
    confidence = line.suggestion.confidence
    chance = f"{confidence:.0%}" if confidence >= _LEAST_CHANCE else ""
    notes = [f"{chance:>4}", *["! destructive"] * line.is_destructive, meaning(line.text, language)]
    return Completion(
        line.text,
        -len(typed),
        display=[("class:warning" * line.is_destructive, printable(line.text))],
        display_meta=printable("  ".join(notes).rstrip()),
    )
