"""Beams from loads: forces, deflections and their diagrams."""
