"""The two ends of the relay: the program on its pty, and the user's terminal."""
