"""The member editor: its fields, and the pictures that follow them."""
