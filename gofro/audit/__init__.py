"""The log of every change, and the guards that keep signed records as they are."""
