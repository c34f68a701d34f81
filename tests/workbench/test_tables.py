import csv
import io
from collections import Counter
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cryptic_shell.errors import CrypticError
from cryptic_shell.workbench import (
    Table,
    convert_table,
    csv_lines,
    is_table,
    read_table,
    scores,
    vocabulary,
)
from cryptic_shell.workbench.cells import cell_text, csv_row
from cryptic_shell.workbench.euler import circuit
from cryptic_shell.workbench.rebuild import rebuild
from cryptic_shell.workbench.untangle import untangled

CAR = "A FAST GERMAN CAR"
words = st.lists(st.text("abc", min_size=1, max_size=4), min_size=4, max_size=12)
texts = st.lists(words.map(" ".join), min_size=1, max_size=3)


def saved(tmp_path, content, encoding="utf-8"):
    path = tmp_path / "table.csv"
    path.write_bytes(content.encode(encoding))
    return path


def bare(table):
    return Table(table.unit, table.n, table.counts)


@given(st.lists(st.text("ab é", max_size=12)), st.integers(1, 4))
def test_counts_match_brute_force(lines, n):
    for unit, rows, join in (("char", lines, "".join), ("word", map(str.split, lines), " ".join)):
        expected = Counter(join(row[i : i + n]) for row in rows for i in range(len(row) - n + 1))
        assert Table.of(lines, unit, n).counts == expected


def test_markers_only_when_asked():
    assert Table.of("a b", "word", 2, markers=True).counts == {"<s> a": 1, "a b": 1, "b </s>": 1}
    assert Table.of("a", "char", 2, markers=True).counts == {"␂a": 1, "a␃": 1}


def test_look_ups_follow_growth_and_removal():
    table = Table.of("ice cream and ice tea and ice cream", "word", 2)
    assert (table.unique, table.total, table.count("ice cream"), table.count("ice")) == (5, 7, 2, 3)
    assert table.followers("ice") == [("cream", 2), ("tea", 1)]
    table.grow(["ice tea", "ice tea"])
    assert table.followers("ice", 1) == [("tea", 3)]
    assert (table.remove("ice  tea"), table.remove("no such")) == (3, 0)
    assert (table.followers("ice"), table.frequency("ice cream")) == ([("cream", 2)], 2 / 6)
    with pytest.raises(CrypticError, match="char 2-grams"):
        table.grow(Table.of("ice", "char", 2))


@given(st.text(min_size=1) | st.text("=+-@'\" ,;\\x1b\t\r\n\x1b\u202e\ufeff\U000e0001", min_size=1))
def test_cells_are_inert_and_read_back(text):
    row = csv_row(text, [1])
    [(cell, _)] = csv.reader(io.StringIO(row))
    assert row.isprintable() and not cell.lstrip().startswith(tuple("=+-@"))
    assert cell_text(cell) == text


@pytest.mark.parametrize("unit", ["word", "char", "command"])
def test_tables_read_back(tmp_path, unit):
    table = Table.of([" =1 '=2 'tis \"a\",b;\t\\x1b \x1b[0m \0\r\n ⏎ -x   ⏎ @y"], unit, 2)
    assert read_table(saved(tmp_path, "\n".join(csv_lines(table)))) == table


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        ("ngram,count\ncafé noir,1.2E+03\n'tis so,2\nTotal,1202\n", "utf-8"),
        ('My words\r\n\r\n"Count"; NGram\r\n1 200;café noir\r\n;\r\n2.0;\'tis so', "utf-8-sig"),
        ("ngram\tcount\tnote\ncafé  noir\t1,200\tx\n'tis so\t1\n'tis so\t1\n", "utf-16"),
    ],
)
def test_other_peoples_tables(tmp_path, content, encoding):
    path = saved(tmp_path, content, encoding)
    assert is_table(path)
    assert read_table(path) == Table("word", 2, Counter({"café noir": 1200, "'tis so": 2}))


@pytest.mark.parametrize(
    ("rows", "unit"),
    [("cat dog", "word"), ("AN MD DM RT SS", "word"), ("abc bcd cde", "char"), ("a b", "char")],
)
def test_a_bare_tables_unit_is_inferred(tmp_path, rows, unit):
    content = "ngram,count\n" + "".join(f"{row},1\n" for row in rows.split())
    assert read_table(saved(tmp_path, content)).unit == unit


@pytest.mark.parametrize("row", ["a,x", "a,-1", "a,1.5", "a,1.000", "a", ",3", "a,b,3", '"a,3'])
def test_bad_rows_are_named(tmp_path, row):
    with pytest.raises(CrypticError, match=r"table\.csv: line 2: "):
        read_table(saved(tmp_path, f"ngram,count\n{row}\n"))


def test_trimmed_character_ngrams_are_refused(tmp_path):
    with pytest.raises(CrypticError, match="trimmed"):
        read_table(saved(tmp_path, "ngram,count,unit\nabc,1,char\nbc,1,char\n"))


def test_what_is_not_a_table(tmp_path):
    assert not any(map(is_table, ["-", tmp_path, tmp_path / "none", "\0"]))
    assert not any(is_table(saved(tmp_path, content)) for content in ("", "ls\n", "\0\1\2"))


def test_olsons_car():
    four = convert_table(Table.of(CAR, "word", 2), "char", 4)
    assert (four, four.unique) == (Table.of(CAR, "char", 4), 14)
    three = convert_table(four, "char", 3)
    assert (three.unique, three.first, three.last) == (15, {"A F": 1}, {"CAR": 1})


@given(texts, st.integers(2, 4), st.integers(1, 4))
def test_exact_conversions(lines, m, n):
    assert convert_table(Table.of(lines, "word", m), "char", n) == Table.of(lines, "char", n)
    for unit in ("word", "char"):
        assert convert_table(Table.of(lines, unit, 4), unit, n) == Table.of(lines, unit, n)


def test_characters_beyond_the_words_are_not_made_up():
    warnings = []
    found = convert_table(Table.of(CAR, "word", 1), "char", 4, warn=warnings.append)
    assert found.counts < Table.of(CAR, "char", 4).counts and "left out" in warnings[0]


def test_olsons_collision():
    def guesses(n):
        table = Table.of("ABCD EBCDF ", "char", n)
        table.grow([" XBCDG"])
        return {frozenset(" ".join(rebuild(table, seed)).split()) for seed in range(40)}

    assert len(guesses(4)) > 1
    assert guesses(5) == {frozenset(["ABCD", "EBCDF", "XBCDG"])}
    assert vocabulary(Table.of("ABCD EBCDF", "char", 4)) == {"ABCD": 1, "EBCDF": 1}


@given(texts, st.integers(2, 6), st.integers(0, 9))
def test_a_rebuilt_text_has_the_same_table(lines, n, seed):
    table = Table.of(lines, "char", n)
    assert Table.of(rebuild(table, seed), "char", n).counts == table.counts
    assert list(rebuild(table, seed)) == list(rebuild(table, seed))


def test_a_long_circuit_needs_no_recursion():
    size = 20_000
    assert circuit([[(i + 1) % size] for i in range(size)], Random(0)) == [*range(size), 0]


def test_trades_undo_a_mix_up():
    mixed = Counter(soldier=9, balding=4, solding=1, baldier=1)
    assert untangled(mixed, 3) == {"soldier": 10, "balding": 5}


@given(texts, st.integers(2, 5), st.randoms(use_true_random=False))
def test_any_incomplete_table_converts(lines, n, random):
    table = Table.of(lines, "char", n)
    for ngram in random.sample(sorted(table.counts), table.unique // 3):
        table.remove(ngram)
    for source in (table, bare(table)):
        assert all(count > 0 for count in convert_table(source, "word", 1).counts.values())


def test_repairs_are_reported():
    table, warnings = Table.of(CAR, "char", 4), []
    assert convert_table(bare(table), "char", 3, warn=warnings.append) == Table.of(CAR, "char", 3)
    table.remove("ERMA")
    assert set(convert_table(table, "word", 1, warn=warnings.append).counts) == {"A", "FAST", "CAR"}
    assert "inferred" in warnings[0] and "incomplete" in warnings[1]


def test_huge_counts_are_scaled(monkeypatch):
    monkeypatch.setattr("cryptic_shell.workbench.convert.MAX_WALK", 800)
    table = Table("char", 3, Counter(dict.fromkeys([" ab", "ab ", "b a"], 10**12)))
    assert vocabulary(table)["ab"] == pytest.approx(10**12, rel=0.1)


def test_vocabulary():
    expected = {"to": 2, "be": 2, "or": 1, "not": 1}
    for unit, n, markers in (
        ("word", 1, False),
        ("word", 3, False),
        ("word", 2, True),
        ("char", 6, True),
    ):
        assert vocabulary(Table.of("to be or not to be", unit, n, markers)) == expected
    assert vocabulary(Table("word", 2, Counter({"git": 3, "git add": 2}))) == {"git": 5, "add": 2}


@pytest.mark.parametrize(("n", "unit", "to"), [(1, "word", 1), (3, "char", 4), (3, "command", 1)])
def test_impossible_conversions(n, unit, to):
    with pytest.raises(CrypticError, match="cannot convert"):
        convert_table(Table.of(CAR, "char", n), unit, to)


def test_scores():
    found = scores({"a": 3, "x": 1}, {"a": 2, "b": 1, "c": 5})
    assert [(score.precision, score.recall) for score in found.values()] == [
        (1 / 2, 1 / 3),
        (2 / 4, 2 / 8),
    ]


@given(texts, st.integers(1, 3))
def test_word_ngrams_give_character_ngrams_twice_as_long(lines, m):
    assert convert_table(Table.of(lines, "word", m), "char", 2 * m) == Table.of(
        lines, "char", 2 * m
    )
