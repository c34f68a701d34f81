"""What exists on this machine, as names that a word of a shell's line could be.

Start at machine.py.
"""
