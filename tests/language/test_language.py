import pytest
from hypothesis import given
from hypothesis import strategies as st

from cryptic_shell import Engine
from cryptic_shell.errors import CrypticError
from cryptic_shell.language.keyboard import neighbours, unshifted
from cryptic_shell.language.language import Language
from cryptic_shell.language.readback import Phrase, read_back
from tools.simulate.log import commands

AMADEUS, SHELL, PLAIN = map(Language.named, ("amadeus", "shell", "plain"))
SQL = r"""
case = "upper"
spaces = "separate"
chain = '(;)|(\\G)'
destructive = ['(?i)drop\b', '(?P<verb>DELETE)\b', '(?P<verb>TRUNCATE)\b']
private = ['.*IDENTIFIED BY']
rejections = ['^ERROR \d+']

[codes]
SELECT = "read rows"

[[fields]]
pattern = 'LIMIT (?P<rows>\d+)'
says = "at most {rows}"

[[fields]]
kind = "date"
pattern = '\d{4}-(?P<month>\d\d)-(?P<day>\d\d)'
"""
typing = st.text("anmrpe1/; ßİ-") | st.text()


@pytest.mark.parametrize(
    ("line", "normal"),
    [
        ("an par nce", "ANPARNCE"),
        ("anparnce", "ANPARNCE"),
        (" SS 6X 556 Y 24MAR NCELHR 1 ", "SS6X556Y24MARNCELHR1"),
        ("nm1doe/john mr", "NM1DOE/JOHN MR"),
        ("nm 1 van dam/jo mr", "NM1VAN DAM/JO MR"),
        ("rm client will call", "RMCLIENT WILL CALL"),
        ("fe non ref/no changes", "FENON REF/NO CHANGES"),
        ("dan los angeles", "DANLOS ANGELES"),
        ("rm call back;tk ok", "RMCALL BACK;TKOK"),
        ("rm straße 5", "RMSTRAßE 5"),
    ],
)
def test_amadeus_has_one_spelling(line, normal):
    assert AMADEUS.normal(line) == normal
    assert PLAIN.normal(line) == SHELL.normal(line) == line


@given(typing, typing)
def test_typing_on_never_changes_the_normal_form_so_far(start, more):
    normal = AMADEUS.normal(start + more)
    assert normal.startswith(AMADEUS.normal(start))
    assert AMADEUS.normal(normal) == normal
    assert len(AMADEUS.kept(start + more)) == len(normal)


def test_spellings_count_as_one_entry_and_suggestions_follow_the_users_case():
    engine = Engine.train(["an par nce", "anparnce", "ANPARNCE", "ANPARLON"] * 3, "amadeus")
    for typed, whole in [
        ("an par n", "an par nce"),
        ("anparn", "anparnce"),
        ("ANPARN", "ANPARNCE"),
    ]:
        assert engine.complete(typed)[0].text == whole
    assert [found.text for found in engine.complete("ANPAR", limit=2)] in (
        ["ANPARNCE", "ANPARLON"],
        ["ANPARLON", "ANPARNCE"],
    )
    assert engine.correct("naparnce")[0].text == "anparnce"


@pytest.mark.parametrize(
    ("language", "destructive", "harmless"),
    [
        (AMADEUS, ["XI", "x i", "TRDC/L6", "xe2", "RFJD;ERX", "5/NEW TEXT"],
         ["RMXI", "ER", "TRF/L6", "FXP"]),
        (
            SHELL,
            [
                "rm -rf x", "sudo -u bob rm x", "ls && /bin/rm x", "ls | xargs -0 rm",
                "sleep 1 & rm x",
                "(cd x; reboot)", "{ rm x; }", "A=1 rm x", "git -C x reset --hard", "git push -f",
                r"find . \( -name a \) -delete", "echo $(rm x)", "sudo -n rm x",
            ],
            ["echo rm", "rmate x", "git push", "git reset x", "make 2>&1", ""],
        ),
        (
            PLAIN,
            ["rm -rf x", "DROP TABLE t;", "truncate t", "Delete  From t where a = 1"],
            ["rm x", "XI", "dropna(x)", "drop = 1", "delete 3", "select 'DROP TABLE t'"],
        ),
    ],
)  # fmt: skip
def test_destructive_entries(language, destructive, harmless):
    assert list(filter(language.is_destructive, destructive + harmless)) == destructive


@pytest.mark.parametrize(
    ("language", "line"), [("amadeus", "TRDC/L6"), ("shell", "git reset --hard")]
)
def test_a_destructive_entry_is_not_offered_on_an_empty_line(language, line):
    assert Engine.train([line] * 20).complete("")[0].text == line
    engine = Engine.train([line] * 20, language)
    offered = [found.text for found in [engine.suggest(""), *engine.complete("")] if found]
    assert not any(map(Language.named(language).is_destructive, offered))
    assert engine.complete(line[:2])[0].text == line


def test_private_entries():
    private = [
        "JI1234AB/SU-PASS",
        "sr docs yyhk1-p-gbr",
        "RFJD;FPCCVI4111/0130",
        "NM1DOE/JO(CHD/01JAN20)",
    ]
    assert list(filter(AMADEUS.is_private, [*private, "FPCASH", "NM1DOE/JO", "JO"])) == private


@pytest.mark.parametrize(
    ("language", "refusal", "other"),
    [
        (AMADEUS, "AN1\n  CHECK FORMAT \n>", "WARNING: CHECK SEGMENT CONTINUITY"),
        (SHELL, "bash: gti: command not found", "cat: x: No such file or directory"),
        (
            SHELL,
            "git: 'stauts' is not a git command. See 'git --help'.",
            "git: 'x' is not a branch",
        ),
        (SHELL, 'ERROR: unknown command "instal"', "notes.txt:unknown command 'x'"),
        (SHELL, "error: no such command: `biuld`", "error: no such file: `biuld`"),
        (PLAIN, "  File <stdin>\nSyntaxError: invalid syntax", "ValueError: no"),
        (
            PLAIN,
            "Uncaught ReferenceError: consol is not defined",
            "Uncaught TypeError: x is not a function",
        ),
        (PLAIN, "foo(]\n    ^\n\nUncaught SyntaxError: Unexpected token ']'", "'SyntaxErrors'"),
        (PLAIN, 'Undefined command: "brek".  Try "help".', "No symbol table is loaded."),
        (
            PLAIN,
            'Undefined info command: "regs".  Try "help info".',
            "The program is not being run.",
        ),
        (
            PLAIN,
            "UsageError: Line magic function `%tiemit` not found.",
            "ZeroDivisionError: division by zero",
        ),
        (PLAIN, 'ERROR:  syntax error at or near "selct"', "ERROR:  division by zero"),
        (PLAIN, "invalid command \\dtt\nTry \\? for help.", "Did not find any relations."),
    ],
)
def test_rejections(language, refusal, other):
    assert language.is_rejection(refusal)
    assert not language.is_rejection(other)


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("an 11aug par nce/aaf", "AN availability, 11 August, PAR Paris, NCE Nice, airline AF"),
        ("AN29FEBLHRJFK0700", "AN availability, 29 February, LHR London, JFK New York, at 07:00"),
        ("AN11AUGPA", "AN availability, 11 August"),
        ("SS1Y2", "SS sell, seats 1, class Y, line 2"),
        ("RFPAR;ERK", "RF received from, ERK save, accept changes and show"),
        ("RM 31FEB PAR", "RM remark"),
        ("ZZZ", ""),
    ],
)
def test_read_back(line, said):
    phrases = read_back(line, AMADEUS)
    assert ", ".join(phrase.text for phrase in phrases) == said
    assert not any(phrase.impossible for phrase in phrases)


@pytest.mark.parametrize(
    ("line", "date"),
    [("an30febparnce", "30FEB"), ("TKTL31NOV", "31NOV"), ("FQDPARNCE/D0JAN", "0JAN")],
)
def test_an_impossible_date_is_pointed_out(line, date):
    assert Phrase(f"{date}: no such date", impossible=True) in read_back(line, AMADEUS)


def test_every_simulated_entry_is_read_back_and_none_is_private():
    for line in {command.text for command in commands(3, 1500) if command.ok}:
        phrases = read_back(line, AMADEUS)
        assert phrases and not any(phrase.impossible for phrase in phrases), line
        assert not AMADEUS.is_private(line), line


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_users_own_language(tmp_path, encoding):
    (tmp_path / "sql.toml").write_text(SQL, encoding, newline="\r\n")
    sql = Language.named(tmp_path / "sql.toml")
    assert sql.name == "sql"
    assert sql.entries(r"select 1; drop table t\G") == ["SELECT 1", "DROP TABLE T"]
    assert sql.is_destructive("select 1; drop table t") and sql.is_destructive("truncate t")
    assert sql.is_private("create user u identified by 'x'")
    assert sql.is_rejection("ERROR 1064 (42000)")
    said = [phrase.text for phrase in read_back("select 2024-03-09, 2024-04-31 limit 5", sql)]
    assert said == ["SELECT read rows", "9 March", "2024-04-31: no such date", "at most 5"]
    assert read_back("selected", sql) == []


def test_a_model_carries_its_language(cryptic, tmp_path):
    (tmp_path / "sql.toml").write_text(SQL)
    (tmp_path / "log").write_text(
        "SELECT name FROM staff\n" * 9 + "create user u identified by 'sesame'\n"
    )
    cryptic("train", "log", "-l", "sql.toml", "-o", "sql.model")
    (tmp_path / "sql.toml").unlink()
    assert b"SESAME" not in (tmp_path / "sql.model").read_bytes().upper()
    assert Engine.load(tmp_path / "sql.model").complete("sel")[0].text == "select name from staff"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("case =", "line 1"),
        ("cas = 'upper'", "unknown key 'cas'"),
        ("case = 'lower'", "one of exact, upper"),
        ("version = 4\nnew_key = 1", "needs a newer"),
        ("version = true", "whole number"),
        ("destructive = 'XI'", "'destructive' must be a list"),
        ("private = [1]", "in 'private' must be a string"),
        ("destructive = ['a)(b']", "bad pattern 'a)(b' in 'destructive'"),
        ("rejections = ['a{99999999999}']", "bad pattern"),
        ("chain = ';*'", "must not match an empty text"),
        ("[codes]\nAN = 1", "code 'AN' must be a string"),
        ("case = 'upper'\n[codes]\nan = 'x'", "code 'an' can never match"),
        ("fields = [1]", "table with a pattern"),
        ("[[fields]]\npattern = 'a'\nsay = 'x'", "unknown key 'say'"),
        ("[[fields]]\npattern = 'a'\nkind = 'time'", "one of text, date, place"),
        ("[[fields]]\npattern = 'a'\nafter = 1", "'after' must be a string"),
        ("[[fields]]\npattern = 'a'\nkind = 'date'", "needs a group (?P<day>"),
        ("[[fields]]\npattern = 'a'\nsays = '{n} seats'", "needs a group (?P<n>"),
        ("name = 'é'", "not UTF-8"),
    ],
)
def test_a_bad_file_is_named_with_the_cause(tmp_path, text, cause):
    (tmp_path / "bad.toml").write_text(text + "\n", "cp1252")
    with pytest.raises(CrypticError) as raised:
        Language.named(tmp_path / "bad.toml")
    assert "bad.toml: " in str(raised.value) and cause in str(raised.value)


def test_an_unknown_name_lists_the_shipped_ones(cryptic):
    done = cryptic("train", "-", "-l", "worldspan", "-o", "x.model", stdin="ls\n", status=1)
    assert done.stderr.count("\n") == 1 and "plain, shell, amadeus" in done.stderr


def test_keyboard():
    assert set(neighbours("s")) == set("adwezx")
    assert set(neighbours("Q")) == set("W!@A")
    assert neighbours("é") == ""
    assert unshifted("AN!!AUG?") == "an11aug/"
