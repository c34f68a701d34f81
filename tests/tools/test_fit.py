import numpy as np

from cryptic_shell import Command
from cryptic_shell.predict.correct.table import INPUTS as CORRECTION_INPUTS
from cryptic_shell.predict.features.table import INPUTS as CHARACTER_INPUTS
from cryptic_shell.predict.mixer import read_mixer
from tools.fit.corpus import Person
from tools.fit.descent import Examples, Schedule, fit, loss
from tools.fit.examples import characters, corrections
from tools.simulate.log import commands


def test_descent_learns_which_option_is_right_and_is_repeatable():
    random = np.random.default_rng(0)
    rows = random.random((3000, 4, 3))
    answers = rows[:, :, 0].argmax(axis=1)
    examples = Examples.of(rows.reshape(-1, 3), np.zeros((3000, 1)), np.full(3000, 4), answers)
    first, second = (fit(examples, Schedule((8, 4), epochs=6, decay=0, batch=32)) for _ in range(2))
    assert loss(first, examples) < 0.5  # guessing costs 2 bits
    assert np.array_equal(first.own, second.own)


def test_the_shipped_weights_fit_the_features_that_the_code_gathers():
    first, second = (
        read_mixer("characters", CHARACTER_INPUTS),
        read_mixer("corrections", CORRECTION_INPUTS),
    )
    person = Person.of(commands(5, 150))
    assert loss(first, Examples.together(list(characters(person, first)))) < 2.5
    assert loss(second, Examples.together(list(corrections(person, first)))) < 0.6


def test_rejected_lines_give_no_character_examples():
    person = Person.of([Command("gti", ok=False)])
    assert list(characters(person, read_mixer("characters", CHARACTER_INPUTS))) == []
