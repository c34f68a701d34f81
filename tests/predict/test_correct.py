import pytest

from cryptic_shell import Command, Engine
from cryptic_shell.base.files import shipped


def shown(engine, line, **options):
    return next(
        (fix.text for fix in engine.correct(line, **options) if fix.confidence >= 0.5), None
    )


@pytest.mark.parametrize(
    ("habit", "typed", "meant"),
    [
        ("kubectl get pods", "kubctl get nodes", "kubectl get nodes"),
        ("git checkout main", "gti checkout mint", "git checkout mint"),
        ("ssh web1", "shh web2", "ssh web2"),
        ("docker logs api", "dokcer logs ui", "docker logs ui"),
    ],
)
def test_a_fix_mends_the_slip_and_leaves_the_rest(habit, typed, meant):
    fixes = [fix.text for fix in Engine.train([habit] * 9).correct(typed)]
    assert fixes[0] == meant
    assert habit not in fixes


@pytest.mark.parametrize(
    ("habit", "line"),
    [("ls -la", "ls -l"), ("kill 4711", "kill 4171"), ("tar -xzf a", "tar -czf a")],
)
def test_other_numbers_and_short_options_are_taken_as_meant(habit, line):
    assert shown(Engine.train([habit] * 30), line) is None


@pytest.mark.parametrize("line", ["FXL", "FXX/R,P", "FXS", "FXK", "TQT/T2", "QN"])
def test_a_valid_entry_that_is_new_is_no_typo(line):
    assert shown(Engine.load(shipped("demo.model")), line) is None


def test_no_fix_offered_unasked_makes_a_display_change_the_booking():
    engine = Engine.train(["FXP/R,U", "ER"] * 30, "amadeus")
    assert engine.correct("FXX/R,U")[0].text == "FXP/R,U"
    assert shown(engine, "FXX/R,U") is None
    engine.learn(Command("FXO/R,UU", ok=False))
    assert shown(engine, "FXO/R,UU") == "FXP/R,U"


def test_a_typo_is_judged_alike_whether_or_not_it_was_counted_before_its_retry():
    early, late = (Engine.train(["git status", "ls -l", "make test"] * 5) for _ in range(2))
    for engine in (early, late):
        engine.learn("git stauts")
    early.warm_up()
    for engine in (early, late):
        engine.learn("git status")
    assert early.correct("git stauts")[0].confidence == pytest.approx(
        late.correct("git stauts")[0].confidence, abs=0.02
    )
