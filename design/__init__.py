"""Code checks, beam analysis, selection, calculation reports and approval."""
