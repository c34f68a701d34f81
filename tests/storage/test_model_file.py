import mmap

import msgpack
import pytest

from cryptic_shell import CrypticError, Engine
from cryptic_shell.storage.envelope import Envelope, seal
from tools.simulate.log import commands


@pytest.fixture
def saved(tmp_path):
    Engine.train(["git status", "git push"]).save(tmp_path / "my.model")
    return tmp_path / "my.model"


def test_a_loaded_engine_answers_as_the_saved_one_did(tmp_path):
    engine = Engine.train(commands(3, 300), "amadeus")
    engine.save(tmp_path / "m")
    loaded = Engine.load(str(tmp_path / "m"))
    for typed in ("", "an1", "FQD", "TK"):
        assert loaded.complete(typed) == engine.complete(typed) != []
    assert loaded.segment("AN11AUGPARNCE") == engine.segment("AN11AUGPARNCE")


def newer(data):
    return data.replace(msgpack.packb("version") + b"\x02", msgpack.packb("version") + b"\x63", 1)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda data: b"", "not a cryptic-shell model"),
        (lambda data: b"git status\n", "not a cryptic-shell model"),
        (lambda data: msgpack.packb({"format": "other"}), "not a cryptic-shell model"),
        (lambda data: data[:-20], "cut short"),
        (lambda data: data.replace(b"git push", b"git posh"), "checksum"),
        (lambda data: data[:200], "cut short"),
        (lambda data: data + b"more", "damaged"),
        (newer, "needs a newer"),
    ],
)
def test_a_bad_file_is_refused_by_name_and_cause(saved, spoil, cause):
    saved.write_bytes(spoil(saved.read_bytes()))
    with pytest.raises(CrypticError, match=f"my.model: .*{cause}"):
        Engine.load(saved)


def test_no_byte_can_change_unnoticed(saved):
    whole = saved.read_bytes()
    for at in [*range(120), *range(120, len(whole), 61)]:
        saved.write_bytes(whole[:at] + bytes([whole[at] ^ 0x41]) + whole[at + 1 :])
        with pytest.raises(CrypticError, match=r"my\.model: "):
            Engine.load(saved)


def test_the_three_families_are_named_and_mapped_not_copied(saved):
    assert Envelope(saved).version == 2
    assert list(Envelope(saved).content["trees"]) == ["characters", "words", "commands"]
    for family in Engine.load(saved).forest.families:
        array = family.tree.stored
        while hasattr(array, "base"):
            array = array.base
        assert isinstance(array.obj, mmap.mmap)


def test_a_large_file_opens_at_once_and_is_checked_afterwards(saved, monkeypatch):
    monkeypatch.setattr("cryptic_shell.storage.envelope._QUICK_TO_CHECK", 0)
    saved.write_bytes(saved.read_bytes().replace(b"git push", b"git posh"))
    engine = Engine.open(saved)
    with pytest.raises(CrypticError, match="checksum"):
        engine.verify()


def test_a_file_cut_short_while_it_is_open_is_an_error_and_no_crash(saved):
    engine = Engine.load(saved)
    saved.touch()
    assert engine.suggest("git s").text == "git status"
    saved.write_bytes(b"")
    for _ in range(2):
        with pytest.raises(CrypticError, match=r"my\.model: .*damaged"):
            engine.suggest("git p")


def test_an_engine_can_be_saved_over_its_own_file(saved):
    engine = Engine.load(saved)
    engine.learn("make check")
    engine.save(saved)
    assert engine.suggest("git s").text == "git status"
    assert Engine.load(saved).recent_lines(5) == ["make check", "git push", "git status"]


def test_trees_of_another_release_are_grown_again(saved, monkeypatch):
    monkeypatch.setattr("cryptic_shell.storage.model.tree_names", dict)
    monkeypatch.delattr("cryptic_shell.trees.forest.Forest.restore")
    assert Engine.load(saved).suggest("git s").text == "git status"


def test_a_whole_file_with_wrong_content_is_refused(saved):
    seal(saved, {"strings": 3}, {})
    with pytest.raises(CrypticError, match="not valid"):
        Engine.load(saved)


def test_a_failed_save_leaves_the_old_file(saved, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    before = saved.read_bytes()
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(CrypticError, match="No space"):
        Engine.train(["other"]).save(saved)
    assert saved.read_bytes() == before
    assert sorted(path.name for path in saved.parent.iterdir()) == ["home", "my.model"]
