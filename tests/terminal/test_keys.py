import doctest

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cryptic_shell.terminal import keys

SPELLINGS = {
    keys.RIGHT: ["[C", "OC", "[1C", "[1;1C", "[1;129C", "[1;193C", "[1;1:2C", "[57418u"],
    keys.END: ["[F", "OF", "[4~", "[8~", "[1;129F", "[57424;129u"],
    keys.ALT_RIGHT: ["[1;3C", "\x1b[C", "\x1bOC", "[1;131C", "[57418;3u"],
    keys.CTRL_RIGHT: ["[1;5C", "Oc", "[1;133:1C"],
    keys.ALT_F: ["f", "[102;3u", "[102;131u", "[27;3;102~", "[1072::102;3u"],
    keys.SHIFT_TAB: ["[Z", "[9;2u", "[9;130u", "[27;2;9~"],
    keys.SHIFT_DELETE: ["[3;2~", "[3;130~", "[3$", "[57426;2u"],
    keys.CTRL_E: ["[101;5u", "[101;69u", "[27;5;101~", "[1091::101;5u"],
    keys.CTRL_C: ["[99;5u"],
    keys.ENTER: ["[13u", "[13;129u", "[57414u", "OM"],
    keys.BACKSPACE: ["[127u", "[127;65u"],
    keys.ESCAPE: ["", "[27u"],
    "A": ["[97;2u", "[97:65;2u", "[97;65;65u"],
    "7": ["[57406;129u"],
    keys.NO_KEY: ["[1;1:3C", "[57441;2u", "[12;40R", "[?62;22c", "[?5u", "[I", "]11;rgb:0/0/0\a"],
}


@pytest.mark.parametrize("key", SPELLINGS, ids=ascii)
def test_every_spelling_of_a_key(key):
    for after_escape in SPELLINGS[key]:
        sent = keys.ESCAPE + after_escape
        assert list(keys.keystrokes(sent)) == [(sent, key)]


@pytest.mark.parametrize(
    "sent", ["\x1b[13;2u", "\x1b[101;6u", "\x1b[101;9u", "\x1b[57376u", "\x1b[200~", "\x1b[15~"]
)
def test_a_key_with_no_other_spelling_stays_itself(sent):
    assert list(keys.keystrokes(sent)) == [(sent, sent)]


@given(st.lists(st.sampled_from([*"\x1b[O;:u~Ca\r日", "\x1b[", "1", "27", "9" * 20])).map("".join))
def test_nothing_is_lost(sent):
    assert "".join(stroke.sent for stroke in keys.keystrokes(sent)) == sent


def test_the_example():
    assert doctest.testmod(keys) == (0, 1)
