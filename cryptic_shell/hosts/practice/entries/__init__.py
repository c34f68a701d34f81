"""What each entry does: a file for each job, and `table.py`, which lists them all."""
