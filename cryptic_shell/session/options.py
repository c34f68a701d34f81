"""What a terminal asks for when it starts."""

from typing import NamedTuple

from cryptic_shell.language.language import Language

METHODS = ("mixed", "thesis")


class SessionOptions(NamedTuple):
    private: bool = False  # record and learn nothing
    language: Language | None = None  # in place of that of the model or the profile
    default_language: Language | None = None  # for a profile that has none yet
    method: str = METHODS[0]
    remote: bool = False  # the local disk is not the host's
    surroundings: bool = True  # the machine's files, branches and so on may be looked at
    patient: bool = False  # wait for the disk, as there will be no next key
    program: str = ""  # that the lines are typed at, such as "fish" or "psql", if that is known
