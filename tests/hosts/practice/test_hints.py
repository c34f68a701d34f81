import pytest

from cryptic_shell.hosts.practice.hints import next_step, way_out
from cryptic_shell.language.language import Language
from tests.hosts.practice.conftest import TICKETED


def test_following_the_hints_makes_and_tickets_a_booking(host, say):
    for line in TICKETED:
        assert line.split()[0] in next_step(host.area)
        assert not Language.named("amadeus").is_rejection(say(line) + "\n" + next_step(host.area))
    assert f"RT{host.area.booking.locator}" in next_step(host.area)
    say("IG")
    assert next_step(host.area) is None


@pytest.mark.parametrize(
    ("line", "advice"),
    [("SS1Y", "SS1Y2"), ("RFA;NMSILVA", "NM1SILVA/ANA MS"), ("book a flight", "HE lists"),
     ("SS1Y2", "AN15MARLISZRH"), ("RT", "No booking is open"), ("NM2SILVA/ANA", "RUI MR")],
)  # fmt: skip
def test_a_refusal_comes_with_a_way_out(host, line, advice):
    assert advice in way_out(line, host.answer(line))
