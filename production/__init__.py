"""Release, pieces, tolerances, quality records, cutting and shipping."""
