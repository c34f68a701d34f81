"""What users stored with a release must open in every later one. Never make a fixture again.

The model files and the first profile each hold 120 commands of a simulated agent, in `amadeus`.
"""

import json
import shutil

from cryptic_shell import Engine
from cryptic_shell.storage.envelope import Envelope
from cryptic_shell.storage.model import Model
from tests.support import FIXTURES


def test_a_version_1_model():
    engine = Engine.load(FIXTURES / "v1.model")
    assert engine.complete("nm1zaki")[0].text == "nm1zakigito/marie mr"
    assert engine.segment("FQDBCNAMS") == ["FQD", "BCN", "AMS"]


def test_a_version_2_model():
    path = FIXTURES / "v2.model"
    assert Envelope(path).version == 2
    engine = Engine.open(path)
    assert engine.complete("nm1zaki")[0].text == "nm1zakigito/marie mr"
    assert engine.segment("FQDBCNAMS") == ["FQD", "BCN", "AMS"]
    model = Model.load(path)
    assert (model.language.name, len(model.commands)) == ("amadeus", 120)
    assert model.commands == Model.load(FIXTURES / "v1.model").commands


def test_a_version_1_profile(cryptic, home):
    shutil.copytree(FIXTURES / "profiles", home / "cryptic" / "profiles")
    done = cryptic("suggest", "ap bcn 39", "-p", "v1")
    assert (done.stdout, done.stderr) == ("ap bcn 39353108-b\n", "")
    cryptic("shell", "-p", "v1", stdin="MD\n")
    rows = [
        json.loads(line) for line in cryptic("history", "-p", "v1", "--json").stdout.splitlines()
    ]
    assert rows[0] == {
        "command": "SN2MAYBCNYTO",
        "ok": True,
        "cwd": "/desk",
        "session": "1",
        "time": 1750000000,
    }
    assert (len(rows), sum(not row["ok"] for row in rows), rows[-1]["command"]) == (121, 4, "MD")
