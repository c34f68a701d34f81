"""Models for many people at once."""
