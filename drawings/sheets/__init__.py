"""What each kind of sheet shows, and how it is laid out."""
