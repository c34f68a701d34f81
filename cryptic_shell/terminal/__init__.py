"""What a terminal shows and sends: the one emulator."""
