"""Evidence from the trees, the mixer, search and correction."""
