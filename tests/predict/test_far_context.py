"""The word and command trees feed the default predictor."""

from random import Random

import pytest

from cryptic_shell import Engine

GOES_WITH = {"alpha": "north", "bravo": "south", "charlie": "west"}
TRIALS = 30


def right_ghosts(episode, seed):
    """`episode` gives some lines. The last one's last word is asked for."""
    random = Random(seed)
    engine = Engine.train([line for _ in range(80) for line in episode(random)])
    right = 0
    for _ in range(TRIALS):
        *before, last = episode(random)
        for line in before:
            engine.learn(line)
        ghost = engine.suggest(last[: last.rfind(" ") + 1])
        right += bool(ghost) and ghost.text == last
        engine.learn(last)
    return right


def between(random, varies):
    return random.choices(["red", "green", "blue", "grey"], k=2) if varies else ["then", "onto"]


@pytest.mark.parametrize("varies", [False, True])
def test_a_word_follows_from_the_word_three_back(varies):
    def episode(random):
        cause = random.choice(list(GOES_WITH))
        job = str(random.randrange(10_000))
        return [" ".join(["send", job, cause, *between(random, varies), GOES_WITH[cause]])]

    assert right_ghosts(episode, 1) >= TRIALS - 1


@pytest.mark.parametrize("varies", [False, True])
def test_a_word_follows_from_the_command_three_back(varies):
    def episode(random):
        cause = random.choice(list(GOES_WITH))
        return [
            f"{cause} {random.randrange(10_000)}",
            *between(random, varies),
            f"go {GOES_WITH[cause]}",
        ]

    assert right_ghosts(episode, 2) >= TRIALS - 1
