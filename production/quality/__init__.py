"""Tolerances and verdicts, in decimal arithmetic."""
