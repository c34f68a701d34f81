"""The one error that users are meant to see."""


class CrypticError(Exception):
    """Bad input or a failed file operation. Its message is one line: the file and the cause."""
