"""A module per kind of node, named as its `type`. Each has a `KIND`."""
