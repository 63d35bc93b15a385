"""Things on paper, in mm: lines, text, dimensions, tables, and the frame that holds them."""
