"""Getting into the user's shell: the line in its start-up file, and the code that it runs."""
