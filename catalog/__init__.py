"""Profiles, their marks and properties, and steels."""
