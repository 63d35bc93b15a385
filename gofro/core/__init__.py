"""Plain Python that every app builds on. Nothing here imports Django."""
