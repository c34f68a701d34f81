"""A git repository, read from its files. Running git would run the hooks that it names."""
