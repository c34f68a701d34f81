"""The one answer to "may this line be kept?": gate.py gives it, by rules.py."""
