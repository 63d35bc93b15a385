"""The pieces that openings and nodes are made of, each with its rules and its parts."""
