"""Shop drawings: DXF sheets, previews, NC files and their revisions."""
