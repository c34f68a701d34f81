"""Finding the line that is being typed, and telling the server what has run."""
