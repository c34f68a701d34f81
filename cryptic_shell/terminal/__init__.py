"""The prompt, its keys and toolbar, and the hosts that receive a line."""
