"""Tools for looking inside a log or a text."""
