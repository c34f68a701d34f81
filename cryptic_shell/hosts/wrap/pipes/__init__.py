"""Our own prompt in front of a line-mode program, over pipes. This needs no pty, so Windows can.

`run` decides when the keyboard is read, by an `editors` prompt. The `process` gets each line, and
its `transcript` tells what it wants next, by the same rules as on a pty.
"""
