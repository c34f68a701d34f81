"""Reading a command's reply from the screen, once the next prompt has come."""

from itertools import takewhile

from cryptic_shell.hosts.wrap.programs.running import WrappedProgram
from cryptic_shell.hosts.wrap.screen.mirror import Mirror

_SHORTEST_PASSWORD = 3  # characters; fewer stray keys cannot have put one on the screen


class ReplyReader:
    def __init__(self, mirror: Mirror) -> None:
        self.stray_keys = 0  # typed since the last prompt, but into no line that we know of
        self._mirror = mirror

    def end(self, host: WrappedProgram, end_row: int, status: int | None = None) -> None:
        """Forward the reply that stands above `end_row`. That of a hidden line is not read."""
        stray_keys, self.stray_keys = self.stray_keys, 0
        pending = host.recorder.pending
        start_row = pending.reply_row if pending else end_row
        reply = self._mirror.rows(start_row, end_row)
        prompt = (host.prompts.last or "").strip()
        if stray_keys and prompt:  # lines that were typed ahead follow, with their own replies
            reply = list(takewhile(lambda row: not row.lstrip().startswith(prompt), reply))
        host.recorder.ended(reply, status, is_cut=start_row < self._mirror.oldest_row)
        if reply and stray_keys < _SHORTEST_PASSWORD:
            host.advisor.request("observe", text="\n".join(reply))  # its words may be offered
