import json

import pytest

from cryptic_shell.next_step.finder import Step
from cryptic_shell.next_step.rules.sequels import commit, enter_made_folder
from cryptic_shell.next_step.uptake import Uptake

STEP = Step("cd secret-plans", enter_made_folder, is_destructive=False)


def after(*next_lines):
    uptake = Uptake()
    for line in next_lines:
        uptake.count(STEP, line)
    return uptake


def test_a_kind_that_is_ignored_stops_and_no_other_does():
    assert after("ls", "ls").is_welcome(STEP.rule)
    assert not after(*["ls"] * 5).is_welcome(STEP.rule)
    assert after(*["ls"] * 5).is_welcome(commit)


def test_it_comes_back_when_its_lines_are_typed():
    assert after(*["ls"] * 100, *["cd 'secret-plans/'"] * 5).is_welcome(STEP.rule)


def test_the_counts_are_stored_without_text():
    uptake = after("ls", STEP.text, "ls")
    assert uptake.changed
    stored = json.dumps(uptake.to_data())
    assert "plans" not in stored and not uptake.changed
    assert Uptake(json.loads(stored)).chance(STEP.rule) == uptake.chance(STEP.rule)


@pytest.mark.parametrize(
    "data", [None, [], {"version": 2}, {"version": 1}, {"version": 1, "rules": [[1, "x"]]}]
)
def test_counts_that_cannot_be_read_are_taken_for_none(data):
    assert Uptake(data).chance(STEP.rule) == STEP.rule.chance
