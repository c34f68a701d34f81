"""Reading tests/unix_only.txt, the list of what is skipped on Windows."""

from tests.support import ROOT

TESTS = ROOT / "tests"


def _entries():
    """Each is a folder or a file, and a test's name or else ""."""
    for line in (TESTS / "unix_only.txt").read_text(encoding="utf-8").splitlines():
        if line and not line.startswith("#"):
            path, _, test = line.partition("::")
            yield TESTS / path, test


UNIX_ONLY = set(_entries())


def is_unix_only(path, test=""):
    is_listed_whole = any((place, "") in UNIX_ONLY for place in (path, *path.parents))
    return is_listed_whole or (path, test) in UNIX_ONLY
