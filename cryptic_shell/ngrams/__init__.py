"""The one tree type, counting and estimates."""
