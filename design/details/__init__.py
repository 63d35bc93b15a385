"""Openings and nodes: sized, checked and turned into parts.

To add a kind, name it in `orders.kinds` and write a module of that name in `nodes` or `openings`.
"""
