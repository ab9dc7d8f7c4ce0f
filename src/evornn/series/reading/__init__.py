"""Reads a series from a file as people have it. What is unclear is refused, with the flag to settle it."""
