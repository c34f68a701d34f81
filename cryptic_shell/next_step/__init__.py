"""From what just happened to the line that comes next. Nothing here runs a program."""
