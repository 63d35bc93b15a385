"""Views of parts in space, with hidden lines removed."""
