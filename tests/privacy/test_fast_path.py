"""Cues only save time: with every rule run on every line, the same secrets are found."""

from random import Random
from unittest.mock import patch

from hypothesis import given
from hypothesis import strategies as st

from benchmarks.secret_lines import labelled
from cryptic_shell.privacy import rules, secrets
from cryptic_shell.privacy.looks import Looks, is_ordinary, literal, looks
from tests.privacy.test_secrets import HARMLESS, SECRETS, STATEMENTS

SETS = ("built", "second", "third", "fourth", "fifth", "sixth")
LINES = [case.line for name in SETS for case in labelled(name)] + HARMLESS + STATEMENTS
LINES += [line for lines in SECRETS.values() for line in lines]
WORDS = sorted({word for line in LINES for word in line.split()})
MARKS = [*" \t\n'\"\\`|;&<>(){}=:,%@/-$#", "", " | ", "<<<", "\xa0"]


def assert_same_without_cues(line):
    kind, found = secrets.kind_of_secret(line), list(secrets.find_secrets(line))
    with patch.multiple(
        rules,
        is_plain=lambda line: False,
        possible_cues=lambda line: rules._ALL_CUES,
        cues_in=lambda words: rules._ALL_CUES,
    ):
        assert list(secrets.find_secrets(line)) == found, line
        assert secrets.kind_of_secret(line) == kind, line


def mutated(line, random):
    """With a word left out, replaced, or joined to the next by a mark."""
    words = line.split(" ")
    at = random.randrange(len(words))
    change = random.choice(["drop", "replace", "join"])
    if change == "drop":
        del words[at]
    elif change == "replace":
        words[at] = random.choice(WORDS)
    else:
        words[at : at + 2] = [random.choice(MARKS).join(words[at : at + 2])]
    return " ".join(words)


def test_on_the_labelled_lines_and_their_mutations():
    random = Random(0)
    for line in random.sample(LINES, 1500):
        assert_same_without_cues(mutated(line, random))


@given(st.lists(st.tuples(st.sampled_from(WORDS), st.just(" ") | st.sampled_from(MARKS))))
def test_on_any_words_in_any_order(pairs):
    assert_same_without_cues("".join(word + mark for word, mark in pairs[:8]))


@given(st.text("abfzAZ019._/-!", max_size=20) | st.sampled_from(WORDS))
def test_an_ordinary_word_never_looks_like_a_key(text):
    assert not is_ordinary(text) or looks(literal(text)) <= Looks.WEAK


def test_most_lines_are_never_lexed():
    with patch.object(secrets, "commands", side_effect=AssertionError):
        for line in ("ls -l", "cd ../src", "make -j4 all | tee build.log", "AN11AUGPARNCE"):
            assert secrets.kind_of_secret(line) is None
