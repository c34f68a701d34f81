"""Measuring a predictor by replaying a log."""
