from random import Random

import pytest

from cryptic_shell.errors import CrypticError
from cryptic_shell.ngrams.keys import END
from cryptic_shell.workbench import looks_foreign, model_lines, rank_models, read_model, train_model
from cryptic_shell.workbench.charmodel import prepared
from cryptic_shell.workbench.smoothing import SMOOTHINGS
from tools.simulate.log import commands


def shell(seed, size=200):
    random = Random(seed)
    names, files = (
        ["ls -l", "cat", "git add", "vi", "grep '#x'"],
        ["notes", "src/main", "todo", "paper"],
    )
    return [
        f"{random.choice(names)} {random.choice(files)}{random.randrange(9)}.txt"
        for _ in range(size)
    ]


def agent(seed):
    return [command.text for command in commands(seed, 300)]


def test_the_papers_preprocessing():
    lines = ["Reanudación del período de sesiones", "¿?", "In 1999,\tOK. #"]
    assert prepared(lines, letters=True) == ["reanudacin del perodo de sesiones", "in 0000 ok. "]


def test_add_one_by_hand():
    model = train_model(["ab"], letters=True)
    assert model.perplexity(["AB!"]) == pytest.approx((2 / 30 * 2 / 31 * 2 / 31) ** (-1 / 3))
    assert model.perplexity(["z"]) == pytest.approx((1 / 30 * 1 / 30) ** (-1 / 2))
    half = train_model(["ab"], smoothing="add-alpha", letters=True, alpha=0.5)
    assert list(half.probabilities([END * 2 + "a", END * 3, "zzz"])) == pytest.approx(
        [1.5 / 15.5, 0, 1 / 30]
    )


@pytest.mark.parametrize("smoothing", SMOOTHINGS)
@pytest.mark.parametrize("order", [1, 2, 4])
def test_distributions_sum_to_one_and_survive_a_file(tmp_path, smoothing, order):
    model = train_model(shell(1, 40), order, smoothing)
    for history in (END * 3, END * 2 + "l", "cat", "xxl", "txt"):
        ngrams = [(history + character)[-order:] for character in model.alphabet]
        assert model.probabilities(ngrams).sum() == pytest.approx(1)
    path = tmp_path / "model.tsv"
    path.write_text("\n".join(model_lines(model)), encoding="utf-8")
    lines = [*shell(2, 20), "Something #else"]
    assert read_model(path).perplexity(lines) == pytest.approx(model.perplexity(lines), rel=1e-5)


def test_the_papers_file_lists_every_possible_trigram():
    rows = dict(line.split("\t") for line in model_lines(train_model(["ab"], letters=True)))
    assert len(rows) == 29 + 29 * 30 + 29 * 29 * 30
    assert float(rows["zzz"]) == pytest.approx(1 / 30) and "###" not in rows and "a#b" not in rows


@pytest.mark.parametrize(
    "content", ["", "abc", "ab\t0.5\n", "ab\t-1\n", "ab\t1e999\n", "a\t1.0\nb\tnan"]
)
def test_bad_model_files(tmp_path, content):
    (tmp_path / "model").write_text(content)
    with pytest.raises(CrypticError, match="model: "):
        read_model(tmp_path / "model")


def test_tuning_beats_add_one():
    one, *tuned = (train_model(shell(1), 4, kind).perplexity(shell(2)) for kind in SMOOTHINGS)
    assert max(tuned) < one


def test_generation_is_seeded():
    model = train_model(shell(1), 5, "interpolated")
    lines = model.generate(300, seed=1)
    assert lines == model.generate(300, seed=1) != model.generate(300, seed=2)
    assert (
        len("\n".join(lines)) in (299, 300)
        and all(lines)
        and any(line.endswith(".txt") for line in lines)
    )


def test_identify():
    models = {
        "tiny": train_model(["aaa"]),
        "agent": train_model(agent(1)),
        "shell": train_model(shell(1)),
    }
    assert rank_models(shell(2), models)[0][0] == "shell"
    assert rank_models(agent(2), models)[0][0] == "agent"


def test_looks_foreign():
    assert looks_foreign(shell(1), agent(1)) and looks_foreign(agent(1), shell(1))
    assert not looks_foreign(shell(1), shell(2)) and not looks_foreign(agent(1), agent(2))
    assert not looks_foreign([], agent(1)) and not looks_foreign(shell(1), agent(1)[:5])
