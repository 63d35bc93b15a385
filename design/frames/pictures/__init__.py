"""SVG pictures of a frame: its scheme, its loads, its diagrams and its shapes."""
