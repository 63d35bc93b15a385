"""Gofro runs a factory of corrugated-web (SIN) steel beams."""

__version__ = "0.2.0"
