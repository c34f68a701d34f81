"""The one error that users are meant to see."""


class CrypticError(Exception):
    """Bad input or a failed file operation. The message is one line that names the file and the cause."""
