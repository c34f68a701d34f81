"""The services of a Compose file. Following its indentation spares loading a YAML library."""

import os
import re
from collections.abc import Iterator

from cryptic_shell.surroundings.disk.files import nearest, read_lines
from cryptic_shell.surroundings.sources.source import Offer, Question, listed

_FILES = ("compose.yaml", "compose.yml", "docker-compose.yaml", "docker-compose.yml")
_KEY = re.compile(r"""( *)["']?(\w[\w.-]*)["']? *:""")


def services(question: Question) -> Offer:
    files = question.values_of("-f", "--file")
    return listed(question.read_in_folder(read_services, *files), required=0.9)


def read_services(folder: str, *given: str) -> list[str]:
    paths = [os.path.join(folder, name) for name in given]
    if not paths and (path := nearest(folder, _FILES)):
        stem, suffix = os.path.splitext(path)
        paths = [path, f"{stem}.override{suffix}"]
    return [service for path in paths for service in _services_in(path)]


def _services_in(path: str) -> Iterator[str]:
    section = service_indent = ""
    for key in filter(None, map(_KEY.match, read_lines(path))):
        indent, name = key.groups()
        if not indent:
            section = name
        elif section == "services":
            service_indent = service_indent or indent
            if indent == service_indent:
                yield name
