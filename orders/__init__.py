"""Customers, orders and members: their files, their parts lists and their life."""
