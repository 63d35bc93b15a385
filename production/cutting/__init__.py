"""Cutting flanges from strip and webs from coil."""
