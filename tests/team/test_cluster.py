"""`--scheduler`, on a real Dask cluster on loopback."""

import os
import signal
import socket
import sys

import pytest

from cryptic_shell.cli.common.reading import json_row
from cryptic_shell.errors import CrypticError
from cryptic_shell.team.build import Team, TeamOptions
from cryptic_shell.team.cluster import on_cluster
from tools.simulate.log import commands

distributed = pytest.importorskip("distributed")


def local_cluster(workers, folder):
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        memory_limit=0,
        local_directory=folder,
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    )


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with local_cluster(2, tmp_path_factory.mktemp("dask")) as cluster:
        yield cluster.scheduler_address


@pytest.fixture
def logs(tmp_path):
    (tmp_path / "logs").mkdir()
    for seed in range(6):
        (tmp_path / "logs" / f"{seed}.jsonl").write_text(
            "\n".join(map(json_row, commands(seed, 60)))
        )
    return tmp_path / "logs"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_the_result_is_that_of_local_processes(cryptic, tmp_path, logs, address, home):
    (logs / "bad.log").touch()
    (home / "cryptic").mkdir()
    (home / "cryptic" / "secrets.txt").write_text("^TQT$\n")  # which the workers' own home lacks
    local = cryptic("team", "logs", "-o", "local", "-l", "plain", status=1)
    remote = cryptic("team", "logs", "-o", "dask", "-l", "plain", "--scheduler", address, status=1)
    assert remote.stderr == local.stderr and "bad.log" in local.stderr
    assert contents(tmp_path / "dask") == contents(tmp_path / "local")
    assert len(contents(tmp_path / "dask")) == 7


def test_a_worker_is_killed_in_each_pass(tmp_path, logs, address):
    with on_cluster(address) as mapper:

        def unlucky(function, people):
            grave = tmp_path / f"killed in {function.func.__name__}"

            def task(person):
                result = function(person)
                if person.model.stem == "3" and not grave.exists():
                    grave.touch()
                    person.model.with_name(".3.model.half.part").touch()
                    os.kill(os.getpid(), signal.SIGKILL)
                return result

            return mapper(task, people)

        outcome = Team(logs, tmp_path / "dask", TeamOptions()).build(pytest.fail, unlucky)
    Team(logs, tmp_path / "local", TeamOptions()).build(pytest.fail, map)
    assert len(list(tmp_path.glob("killed in *"))) == 2
    assert outcome.written == 6
    assert contents(tmp_path / "dask") == contents(tmp_path / "local")


def test_results_keep_their_order_beyond_the_window(address, monkeypatch):
    monkeypatch.setattr("cryptic_shell.team.cluster._AHEAD", 3)
    with on_cluster(address) as mapper:
        assert list(mapper(abs, range(0, -10, -1))) == list(range(10))


def test_no_scheduler_at_the_address(monkeypatch):
    monkeypatch.setattr("cryptic_shell.team.cluster._PATIENCE", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with (
            pytest.raises(CrypticError, match="cannot reach a Dask scheduler"),
            on_cluster(address),
        ):
            pass


def test_a_malformed_address_gets_one_line(cryptic, logs):
    error = cryptic("team", "logs", "-o", "out", "--scheduler", "127.0.0.1:port", status=1).stderr
    assert error.startswith("cryptic: 127.0.0.1:port: ") and error.count("\n") == 1


def test_without_dask_the_message_says_so(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(CrypticError, match="needs Dask"), on_cluster("anywhere"):
        pass
