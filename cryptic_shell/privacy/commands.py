"""The places in a command or a call that are known to take a secret: by the table, or by a name."""

import re
from collections.abc import Iterator
from itertools import islice, pairwise

from cryptic_shell.privacy.found import Secret
from cryptic_shell.privacy.looks import looks
from cryptic_shell.privacy.names import Named, named
from cryptic_shell.privacy.programs import is_option, program_name, table, usages
from cryptic_shell.privacy.words import Stage

# Programs whose operands are files, names and patterns, so that looks alone prove nothing.
_EVERYDAY = """
    apt apt-get awk bat brew cargo cat cd chgrp chmod chown code cp diff dnf du egrep emacs fd fgrep file find
    git go grep head journalctl kill less ln locate ls lsof make man mkdir more mv nano nvim open pacman pgrep
    pip pip3 pkill ps pytest rg rm rmdir rsync scp sed sort stat systemctl tail tar touch tree vi vim wc which
    yarn yum"""
EVERYDAY = frozenset(_EVERYDAY.split())
PREFIXES = frozenset(
    ["sudo", "doas", "env", "time", "nohup", "exec", "command", "nice", "watch", "then", "do"]
)
_RUNS_OTHERS = frozenset(["docker", "podman", "kubectl", "ssh", "sudo", "xargs", "timeout"])
SETTERS = frozenset(
    ["set", "setx", "setenv", "config", "setenvironmentvariable()", "putenv()", "setproperty()"]
)
_UNMISTAKABLE = 12  # characters; a shorter name of a program may be an ordinary word
_MOST_PROGRAMS = 8  # looked up in one command; each is a pass over its words

_SWITCH = re.compile(
    r"--?(?:no|ask|with|use|prompt|show|print|reset|generate|skip)-"
)  # takes no value
VALUE_OPTIONS = ("--value", "-value", "/d")
_READS_SECRET = re.compile(
    r"--(?:(?:password|passwd|passphrase|token)-(?:stdin|fd|on-|from-)|with-token)"
)


def is_everyday(stage: Stage) -> bool:
    return program_name(stage.words[own_place(stage)].text) in EVERYDAY


def in_known_places(stage: Stage) -> tuple[list[Secret], set[int]]:
    """The secrets that the table finds, and where the values that it knows to be harmless end."""
    secrets: list[Secret] = []
    harmless: set[int] = set()
    own = own_place(stage)
    runs_others = program_name(stage.words[0].text) in _RUNS_OTHERS and not is_everyday(stage)
    names = enumerate(program_name(word.text) for word in stage.words)
    for at, name in islice(((at, name) for at, name in names if name in table()), _MOST_PROGRAMS):
        may_stand_later = len(name) >= _UNMISTAKABLE or runs_others
        # The options behind `ssh db mysql` are mysql's; those behind `ssh mysql` and `--name mysql` are not.
        is_run = at > own + 1 and not is_option(stage.words[at - 1]) and name != "login"
        for usage in usages(name):
            if at != own and (usage.is_first_only or (usage.is_bare and not may_stand_later)):
                continue
            for value in usage.values(stage, at):
                if usage.is_harmless:
                    harmless.add(value.end)
                else:
                    if is_run:
                        harmless.discard(value.end)
                    secrets.append(
                        Secret(
                            "token" if usage.role == "TOKEN" else "password", value.start, value.end
                        )
                    )
    return secrets, harmless


def after_names(stage: Stage) -> Iterator[Secret]:
    """`--password x`, `set API_TOKEN x`, `-Name Password -Value x`, and the input of `--password-stdin`."""
    operands = ["", ""]  # those before `name`
    earlier: Named | None = None  # the meaning of the last word that had one
    for name, value in pairwise(stage.words):
        meaning = None
        if name.text.lower() in VALUE_OPTIONS:
            meaning = earlier
        elif is_option(name):
            meaning = None if _SWITCH.match(name.text) else named(name.text)
        else:
            # `secret set NAME` is followed by more names.
            if operands[-1] in SETTERS and "secret" not in operands[-2]:
                meaning = named(name.text)
            operands.append(name.text.lower())
            earlier = named(name.text) or earlier
        is_pair = (
            not value.typed.startswith(("-", "id="))
            and "=" not in name.text
            and " " not in name.text
        )
        if (
            meaning
            and is_pair
            and looks(value) >= meaning.needs
            and not is_count(name.text, value.text)
        ):
            yield Secret(meaning.kind, value.start, value.end)
    if stage.given and any(_READS_SECRET.match(word.text) for word in stage.words):
        yield from (Secret("password", word.start, word.end) for word in stage.given if looks(word))


def is_count(name: str, value: str) -> bool:
    """Whether this is the kind of pass that an encoder makes."""
    return name.lstrip("-") == "pass" and len(value) == 1 and value.isdigit()


def own_place(stage: Stage) -> int:
    """Which word is the program, behind `sudo -u ann`, `env` and assignments."""
    if len(stage.words) > 2 and stage.words[1].text == "=":  # PowerShell's `$name = command`
        return 2
    previous = ""
    for at, word in enumerate(stage.words):
        is_prefix = (
            word.text in PREFIXES or word.text.startswith("-") or re.match(r"\w+=", word.text)
        )
        if not is_prefix and previous != "-u":
            return at
        previous = word.text
    return 0
