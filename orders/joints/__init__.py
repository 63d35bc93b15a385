"""Joints between two members: those that an order gives, and those that follow from its frames."""
