"""Plane frames as an order gives them: their geometry, their faults, and the rafters and columns in them."""
