"""Finding the words in text that has no spaces."""
