import pytest

from cryptic_shell.hosts.serve.fairness import ClientUsage


def served(count, takes, gap):
    """A usage after so many requests, and the time at which the last has ended."""
    usage, now = ClientUsage(), 100.0
    for _ in range(count):
        usage.on_input(now + gap)
        usage.on_served(now + gap, now := now + gap + takes)
    return usage, now


@pytest.mark.parametrize(
    ("count", "takes", "gap"), [(500, 0.01, 0.1), (20, 0.005, 0), (2, 0.4, 0), (1, 3, 0)]
)
def test_typing_a_burst_or_a_slow_request_is_no_flood(count, takes, gap):
    usage, now = served(count, takes, gap)
    assert usage.due_at(now + 60) <= now < usage.key_expected_until


@pytest.mark.parametrize("takes", [0.01, 0.3])
def test_a_flood_rests_only_while_keys_are_expected(takes):
    flood, now = served(100, takes, 0.001)
    assert flood.due_at(now + 60) == pytest.approx(now + 30 * takes)
    assert flood.due_at(now - 1) <= now and flood.key_expected_until < now
