import json
from random import Random
from xml.etree import ElementTree

import pytest

from cryptic_shell.replay.charts import LineChart
from cryptic_shell.replay.svg import picture

QUICK = ("--last", 2, "--sizes", 20)
WORDS = ["the", "cat", "sat", "on", "mat", "dog", "ran", "home"]
CRYPTIC = "AN11AUGPARNCE\nSS1Y2\nNM1DOE/JO MR\nAN12AUGLONMAD\nSS2C1\nER\n" * 8


@pytest.fixture(autouse=True)
def one_core(monkeypatch):
    """Workers take longer to start than these logs take to replay."""
    monkeypatch.setattr("cryptic_shell.base.parallel.usable_cores", lambda: 1)


def prose(lines=160):
    random = Random(1)
    return "".join(" ".join(random.sample(WORDS, 3)) + "\n" for _ in range(lines))


def test_every_figure_is_drawn_in_the_terminal_and_on_a_page(cryptic, tmp_path):
    (tmp_path / "a&b").write_text(prose())
    shown = cryptic("thesis", "a&b", *QUICK, "--html", "7.html", "--svg", "7.svg").stdout
    page = (tmp_path / "7.html").read_text("utf-8")
    for text in [*(f"7.{n}" for n in range(1, 11)), "ranked vote", "thesis method", "RACSR"]:
        assert text in shown
        assert text in page
    assert "a&amp;b" in page
    assert not any(outside in page for outside in ("http", "<script", "src=", "href="))
    assert len(ElementTree.parse(tmp_path / "7.svg").findall(".//{*}polyline")) == 3 * 3


def test_the_figures_are_those_of_segment_and_replay(cryptic, tmp_path):
    (tmp_path / "text").write_text(prose())
    found = json.loads(cryptic("thesis", "text", *QUICK, "--json").stdout)["figures"]
    figures = {figure["title"]: figure for figure in found}
    scores = json.loads(cryptic("segment", "text", "--score", "--json").stdout)
    assert figures["7.4 Accuracy"]["series"]["BC_wa"][-1] == scores["BC_wa"]["accuracy"]
    assert len(set(figures["7.4 Accuracy"]["series"]["EC_wa"])) > 1
    assert figures["7.7 Precision"]["bars"]["cryptic-shell"] == scores["final"]["precision"]
    protocol = ("--method", "thesis", "--split", "random", "--frozen", "--typos", 0.1)
    [point] = json.loads(cryptic("replay", "text", *protocol, *QUICK, "--json").stdout)["curve"]
    assert figures["7.10 ACSR"]["series"]["thesis method"] == [point["acsr"]]


def test_cryptic_s_few_spaces_are_nothing_to_score_against(cryptic):
    shown = " ".join(cryptic("thesis", "-", *QUICK, stdin=CRYPTIC).stdout.split())
    assert "nothing to score against" in shown
    assert "7.10 ACSR" in shown
    assert "nothing to score" in cryptic("segment", "--score", "-", stdin=CRYPTIC, status=1).stderr


def test_a_text_on_one_line_is_typed_in_pieces(cryptic):
    text = prose(45).replace("\n", " ")
    figures = json.loads(cryptic("thesis", "-", "--json", stdin=text).stdout)["figures"]
    assert int(figures[-1]["labels"][-1]) > 5  # lines trained on


def test_the_picture_replaces_only_a_picture(cryptic, tmp_path):
    (tmp_path / "notes").write_text("mine")
    assert "not an SVG" in cryptic("thesis", "-", "--svg", "notes", stdin="a", status=1).stderr


@pytest.mark.parametrize("shares", [[0.0], [100.0], [50.0, 50.0], [None, 0.0, 100.0]])
def test_an_axis_spans_its_values_within_0_and_100(shares):
    chart = LineChart("<t>", "x", ["1"] * len(shares), {"a": shares})
    low, *_, high = chart.ticks()
    assert 0 <= low <= shares[-1] <= high <= 100
    assert ElementTree.fromstring(picture([chart])).findtext("{*}title") == "<t>"
