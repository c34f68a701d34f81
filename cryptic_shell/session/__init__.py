"""Terminals' runs: a Session for each, and an EngineSource that they share."""
