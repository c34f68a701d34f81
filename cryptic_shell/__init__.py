"""A command predictor that learns from your own log."""
