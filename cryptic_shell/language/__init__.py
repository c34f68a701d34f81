"""What is known in advance about a command language."""
