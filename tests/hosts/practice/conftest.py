from datetime import date

import pytest

from cryptic_shell.hosts.practice.host import PracticeHost

BOOKING = ["AN15MARLISZRH", "SS1Y2", "NM1SILVA/ANA MS", "AP MAD 5550100", "TKOK", "RFANA"]
TICKETED = [*BOOKING, "ER", "FXP", "FPCASH", "RFANA;ER", "TTP/RT"]


@pytest.fixture
def host():
    return PracticeHost(date(2025, 12, 30), seed=1)


@pytest.fixture
def say(host):
    """Enters lines, and returns the reply to the last."""
    return lambda *lines: ["\n".join(host.answer(line)) for line in lines][-1]
