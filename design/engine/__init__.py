"""Runs a code over members: their rows of forces, their checks and their verdicts."""
