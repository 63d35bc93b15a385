"""Sheets and parts as files: DXF, SVG, PDF and NC1."""
