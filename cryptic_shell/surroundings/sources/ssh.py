"""The hosts that ~/.ssh/config names. No other file of that folder is read, unless it is included."""

import os
import re
from glob import glob

from cryptic_shell.surroundings.disk.files import read_lines
from cryptic_shell.surroundings.sources.source import MOST_NAMES, Offer, Question, listed

MOST_FILES = 50
_SETTING = re.compile(r"\s*(host|include)[\s=]+([^#]*)", re.IGNORECASE)
_PLAIN_HOST = re.compile(r"\w[\w.-]*")  # no pattern, and nothing that ssh would take for an option


def hosts(question: Question) -> Offer:
    return listed(
        question.snapshot.read(read_hosts, question.snapshot.shell.home) or (), required=0.6
    )


def hosts_before_paths(question: Question) -> Offer:
    return listed((name.text + ":" for name in hosts(question).names), required=0.0)


def read_hosts(home: str) -> list[str]:
    files = [f"{home}/.ssh/config"]
    found: list[str] = []
    for file in files:  # grows by what they include
        for setting in filter(None, map(_SETTING.match, read_lines(file))):
            values = setting[2].replace('"', "").split()
            if setting[1].lower() == "host":
                found += filter(_PLAIN_HOST.fullmatch, values)
                continue
            for value in values:
                pattern = (
                    home + value[1:]
                    if value.startswith("~/")
                    else os.path.join(home, ".ssh", value)
                )
                included = [path for path in sorted(glob(pattern)) if path not in files]
                files += included[: MOST_FILES - len(files)]
    return found[:MOST_NAMES]
