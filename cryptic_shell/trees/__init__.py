"""The character, word and command trees.

`forest.py` is the way in. `shapes.py` lists the trees, and `tree.py` is the type behind them all.
"""
