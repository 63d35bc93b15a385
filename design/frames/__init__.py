"""Plane frames: their forces, their stability, and what each member takes from them."""
