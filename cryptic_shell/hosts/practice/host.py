"""The simulated host: it parts a line into entries, and carries each out by the table."""

import re
from datetime import date
from random import Random

from cryptic_shell.hosts.practice.area import Refusal, WorkArea
from cryptic_shell.hosts.practice.entries.help import help_on
from cryptic_shell.hosts.practice.entries.table import TRANSACTIONS
from cryptic_shell.language.language import Language

# Not worded as a rejection: the entry is right, and must not be learnt as a typo.
NOT_SIMULATED = "NOT SIMULATED HERE - HE LISTS WHAT IS"
_ACTIONS = [(re.compile(row.pattern, re.ASCII), row.action) for row in TRANSACTIONS]


class PracticeHost:
    """One work area. Its bookings last as long as it does. A seed fixes its locators and queues."""

    def __init__(self, today: date, seed: int | None = None) -> None:
        self.area = WorkArea(today, Random(seed).getrandbits(32))
        self._language = Language.named("amadeus")

    def answer(self, line: str) -> list[str]:
        """The rows of the reply. Of a chain only the last entry's are shown, as on a real host."""
        rows: list[str] = []
        try:
            for entry in self._language.entries(line):
                rows = self._carry_out(entry)
        except Refusal as refusal:
            return [str(refusal)]
        return rows

    def start_day(self, today: date) -> None:
        """Only the saved bookings last overnight."""
        self.area = WorkArea(today, self.area.seed, saved=self.area.saved)

    def _carry_out(self, entry: str) -> list[str]:
        if not self._language.is_well_formed(entry):
            raise Refusal("CHECK FORMAT")
        if entry.startswith("HE"):
            return help_on(entry.removeprefix("HE").removeprefix("LP"))
        for pattern, action in _ACTIONS:
            if found := pattern.fullmatch(entry):
                return action(self.area, *found.groups(""))
        raise Refusal(NOT_SIMULATED)
