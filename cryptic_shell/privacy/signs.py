"""The signs that a command logs in somewhere, or guards something with a password."""

import re
from itertools import pairwise

from cryptic_shell.privacy.invocations import Invocation, file_name
from cryptic_shell.privacy.names import asks_for_password, is_sign, spelled

ADDRESS = re.compile(r"\d{1,3}(?:\.\d{1,3}){3}(?::\d+)?|[a-z]+://\S+|[a-z][\w.-]*:\d{2,5}")
ACCOUNT = re.compile(r"[\w.+-]+@[\w-]+\.[\w.-]+|(?:\.|[A-Z]+)\\[a-z][\w-]*")  # or CORP\ann
ADMINISTRATOR = re.compile(r"(?i:root|admin|administrator|sa)")
CLIENT = re.compile(r"(?=.*\()(?i:.*(?:client|api|bot|sdk))\(\)")  # a call that may take a key
_SHORT_USER_OPTION = re.compile(r"[-/][a-z]?[uU]|-l")
_USER_OPTION = re.compile(
    rf"(?:{_SHORT_USER_OPTION.pattern}|[-/][^=:]*(?i:user(?:name|id)?))(?s:[=:].*)?"
)
_HOST_OPTION = re.compile(r"-[hH]|--hostname|--?(?:host|server)")
_LOCKABLE_FILE = re.compile(
    r".+\.(?i:zipx?|7z|rar|arc|arj|zpaq|pdf|docx|xlsx|dmg|p12|pfx|jks|kdbx|enc|aes|gpg)"
)
# Passwords go through these programs, and lock these files.
_ENCODER = re.compile(r"(?:.*[/\\])?(?i:base\d\d|(?:md|sha)\d+(?:sum|\(\))?)|.*\.[pP]\d\d")
_ALL = (
    ADDRESS, ACCOUNT, ADMINISTRATOR, CLIENT, _USER_OPTION, _HOST_OPTION, _LOCKABLE_FILE, _ENCODER,
)  # fmt: skip
CUE = re.compile("|".join(pattern.pattern for pattern in _ALL))

_BARE_WORD = re.compile(r"[-/+]{0,2}[A-Za-z][\w:.-]*(?:\(\))?")  # a verb, an option or a call
_GUARDS = re.compile(r"crypt|^user$|connect|vnc|rdp|vpn|wi-?fi")
# The operands of these verbs are names, even those of secrets.
_READS = re.compile(
    r"_(?:get(?!_connection)|show|list|ls|describe|delete|del|rm|remove|view|grant|test|search"
    r"|edit|insert|generate|info|status|select|find|grants)_"
)
_VERB_PLACES = 4  # a command's verb is among so many of its first words


class Signs:
    """What one command shows."""

    def __init__(self, invocation: Invocation) -> None:
        program, *arguments = (word.text for word in invocation.words[invocation.program_at :])
        self.program = file_name(program)
        self.is_call = program.endswith("()")
        bare = {text for text in [self.program, *arguments] if _BARE_WORD.fullmatch(text)}
        files = {file.text for file in invocation.files}
        # Such as login, vpn and --auth.
        self.words = {text for text in bare | files if _is_sign_or_encoder(text)}
        self.asks_for_password = any(map(asks_for_password, self.words))
        self.guards = any(map(_GUARDS.search, self.words))
        self.has_user = any(_gives_user(*pair) for pair in pairwise([*arguments, "-"]))
        self.has_user_or_host = self.has_user or any(map(_HOST_OPTION.fullmatch, bare))
        self.has_lockable_file = any(map(_LOCKABLE_FILE.fullmatch, arguments))
        verbs = bare.intersection([self.program, *arguments][:_VERB_PLACES])
        self.only_reads = any(_READS.search(spelled(verb)) for verb in verbs)
        self._has_sign_outside = invocation.has_sign_outside

    def any_besides(self, value: str) -> bool:
        """Whether there is a sign other than `value` itself."""
        return self._has_sign_outside or self.has_user_or_host or bool(self.words - {value})


def is_user(word: str) -> bool:
    """Whether `word` is a user's address, or an option that names a user."""
    return bool(_USER_OPTION.fullmatch(word) or ACCOUNT.fullmatch(word))


def _is_sign_or_encoder(word: str) -> bool:
    return is_sign(word) or bool(_ENCODER.fullmatch(word))


def _gives_user(word: str, following: str) -> bool:
    """In `python -u train.py` and `diff -u -p`, the option is a switch."""
    if _SHORT_USER_OPTION.fullmatch(word):
        return not following.startswith("-") and not following.endswith((".py", ".sh", ".txt"))
    return is_user(word)
