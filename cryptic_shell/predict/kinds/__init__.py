"""What can stand at a place in a line. `judge.py` decides; the others tell places apart."""
