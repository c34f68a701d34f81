"""Files that are no list of commands. All are made up."""

import pytest

from cryptic_shell.errors import CrypticError
from cryptic_shell.storage.model import Model
from tests.logs.conftest import texts


@pytest.mark.parametrize(
    ("kind", "content"),
    [
        ("audit log", 'type=EXECVE msg=audit(1700000000.1:7): argc=2 a0="mysql" a1="-pswordfish"'),
        (
            "audit log",
            "----\ntime->Fri Mar  1 10:00:00 2024\n"
            "type=PROCTITLE msg=audit(17.1:7): proctitle=6C73",
        ),
        (
            "auth.log",
            "Mar  1 10:00:00 box sshd[41]: Accepted publickey for ann from 192.0.2.1 port 5",
        ),
        (
            "auth.log",
            "2024-03-01T10:00:00.123456+00:00 box sudo:      ann : TTY=pts/0 ; COMMAND=/bin/ls",
        ),
        ("kernel's log", "[    0.000000] Linux version 6.1"),
        ("web server", '192.0.2.1 - - [01/Mar/2024:10:00:00 +0000] "GET / HTTP/1.1" 200 5'),
        ("package manager", "2024-03-01 10:00:00 status installed zsh:amd64 5.9"),
        ("program's log", "2024-03-01 10:00:00,123 - app - INFO - started"),
        ("program's log", "[2024-03-01T10:00:00Z] [ERROR] failed"),
        ("log in JSON", '{"MESSAGE": "started", "_CMDLINE": "/sbin/init"}'),
        ("log in JSON", '{"level": "info", "line": "main.go:7"}'),
        ("JSON Lines", '{"x": "ls"}'),
        ("JSON document", '{\n  "name": "a",\n  "version": "1"\n}'),
        ("JSON document", '{\n  "name": "a",\n  "vers'),
        ("JSON document", '[{"command": "ls"}]'),
        ("JSON document", '[\n"ls",\n"pwd"\n]'),
        ("JSON document", '```json\n{\n  "name": "a"\n}\n```'),
        ("YAML", "services:\n  db:\n    password: swordfish"),
        ("XML", '<?xml version="1.0"?>\n<a/>'),
        ("key", "-----BEGIN OPENSSH PRIVATE KEY-----\nAAAA"),
        ("accounts", "ann:x:1000:1000:Ann:/home/ann:/bin/zsh"),
        ("settings", "DB_HOST=box\nDB_PASS=swordfish"),
        ("settings", "[default]\nkey = swordfish"),
        ("patch", "--- a\n+++ b\n@@ -1 +1 @@"),
    ],
)
def test_it_is_named_and_can_be_forced(log, kind, content):
    content = f"{content}\n" * (1 if "document" in kind else 3)
    with pytest.raises(CrypticError, match=f"log: looks like .*{kind}.*--format"):
        list(log(content))
    assert texts(log(content, format="plain"))


@pytest.mark.parametrize(
    "content",
    [
        "[ -f a ] && ls\n[[ -d b ]]",
        "[1, 2, 3]\nlen(_)\nexit()",
        '{"a": 1}\nlen(_)\nexit()',
        "A_B=1\nmake\nC_D=2 make",
        "2024-03-01 10:00:00 grep ERROR log\n2024-03-01 10:00:01 tail log",
        "2024-03-01 10:00:00 JD RFJD;ER\n2024-03-01 10:00:01 JD IG",
        "Mar  1 10:00:00 scp a box:\nMar  1 10:00:01 ls",
        '{"command": "ls", "level": 1}',
    ],
)
def test_commands_that_look_a_little_like_it_are_read(log, content):
    assert len(texts(log(content))) == len(content.split("\n"))


@pytest.mark.parametrize("size", [4, 12, 27, 60, None])
def test_a_model_or_a_part_of_one(log, tmp_path, size):
    Model().save(tmp_path / "a.model")
    with pytest.raises(CrypticError, match="looks like a cryptic-shell model"):
        list(log((tmp_path / "a.model").read_bytes()[:size]))
