"""Profiles for the members of frames, whose forces depend on what is chosen."""
