"""A copy of the screen, and what we draw over the real one."""
