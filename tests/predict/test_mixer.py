import pytest

from cryptic_shell import CrypticError
from cryptic_shell.base.files import shipped
from cryptic_shell.predict.correct import table as corrections
from cryptic_shell.predict.features import table as characters
from cryptic_shell.predict.mixer import packed, read_mixer

INPUTS = {"characters": characters.INPUTS, "corrections": corrections.INPUTS}


@pytest.mark.parametrize("table", [characters, corrections])
def test_every_feature_has_its_own_name_and_a_meaning(table):
    assert all(feature.meaning for feature in table.FEATURES)
    assert all(len(set(names)) == len(names) for names in table.INPUTS)


def test_the_weights_file_holds_only_numbers_and_the_features_names():
    mixers = {name: (read_mixer(name, inputs), inputs) for name, inputs in INPUTS.items()}
    assert packed(mixers) == shipped("weights.msgpack").read_bytes()


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda names: [*names, "mood"], "without the feature 'mood'"),
        (lambda names: names[1:], "with the feature 'as typed', which is gone"),
        (lambda names: names[::-1], "in another order"),
    ],
)
def test_weights_for_other_features_are_refused_with_the_cure(change, said):
    inputs = corrections.INPUTS._replace(own=change(corrections.INPUTS.own))
    with pytest.raises(CrypticError, match=rf"weights\.msgpack: .*{said}: refit it"):
        read_mixer("corrections", inputs)


@pytest.mark.parametrize(
    ("content", "said"), [(b"\x81\xa7version\x01", "version 1"), (b"\x81", "damaged")]
)
def test_other_files_are_refused(tmp_path, content, said):
    (tmp_path / "w").write_bytes(content)
    with pytest.raises(CrypticError, match=said):
        read_mixer("characters", characters.INPUTS, tmp_path / "w")
