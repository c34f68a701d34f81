"""What the host sells, and to whom: real places and airlines, made-up flights and people."""
