"""Gofro runs a factory of corrugated-web (SIN) steel beams."""

__version__ = "0.1.0"
