"""A module per kind of opening, named as its `reinforcement`. Each has a `KIND`."""
