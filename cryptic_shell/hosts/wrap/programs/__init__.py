"""Which programs get suggestions, and from which profile."""
