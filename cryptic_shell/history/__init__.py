"""Commands: reading them from logs, storing them, and keeping secrets out."""
