"""Our own editor, at the prompt of a host that has none."""
