"""The editor's keys, besides those that take the ghost, and F1's list of them all."""

from prompt_toolkit.filters import Condition, has_focus
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent

from cryptic_shell.hosts.prompt.assistant import Assistant
from cryptic_shell.hosts.prompt.pieces import Pieces

_HELP = {
    "→ End Ctrl-E Ctrl-F": "take the grey text",
    "Alt-→ Ctrl-→ Alt-F": "take one word",
    "Tab": "apply a fix, or as ↓",
    "↓ ↑ Shift-Tab": "choose from the list",
    "F2": "turn the list off or on",
    "↑ Ctrl-R": "search history",
    "Shift-Delete": "forget the suggestion",
    "leading space": "do not record",
    "Enter": "send what is on the line",
    "Ctrl-C": "clear the line",
    "Ctrl-D": "leave",
}


def key_help() -> Pieces:
    pieces = []
    for key, meaning in _HELP.items():
        pieces += [("bold", f"{key:20}"), ("", f"{meaning}\n")]
    return [*pieces, ("class:hint", "F1 closes this")]


def editor_keys(assistant: Assistant) -> KeyBindings:
    keys = KeyBindings()
    buffer = assistant.buffer
    is_editing = has_focus(buffer)
    is_choosing = is_editing & Condition(lambda: assistant.chosen() is not None)

    @keys.add("tab", filter=is_editing)
    def _(event: KeyPressEvent) -> None:
        """Apply the fix that the toolbar shows, or else choose the list's next row."""
        assistant.fix_or_choose()

    @keys.add("down", filter=is_editing)
    def _(event: KeyPressEvent) -> None:
        """Go on through a choice, a line of several rows or the history, or else into the list."""
        if not assistant.chosen():
            before = buffer.working_index, buffer.cursor_position
            buffer.auto_down(event.arg)
            if (buffer.working_index, buffer.cursor_position) != before or not assistant.shows_list:
                return
        assistant.choose(+1)

    @keys.add("up", filter=is_choosing)
    def _(event: KeyPressEvent) -> None:
        """Choose the previous row. Above the first is what was typed, and then the history."""
        assistant.choose(-1)

    @keys.add("s-tab", filter=is_editing)
    def _(event: KeyPressEvent) -> None:
        """Choose the previous row, or the first one even if there is a fix."""
        assistant.choose(-1 if assistant.chosen() else +1)

    @keys.add("s-delete", filter=is_editing)
    def _(event: KeyPressEvent) -> None:
        """Forget the chosen row, or the ghost's line."""
        assistant.forget()

    @keys.add("f1")
    def _(event: KeyPressEvent) -> None:
        """Show or hide the list of keys."""
        assistant.shows_keys = not assistant.shows_keys

    @keys.add("f2")
    def _(event: KeyPressEvent) -> None:
        """Turn the list off or on, for later runs too."""
        assistant.switch_list()

    return keys
