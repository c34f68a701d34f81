"""The one reading of a shell line: its words, its commands, and what they would run."""
