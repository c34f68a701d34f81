"""The step that is offered after a command, beside thefuck's."""
