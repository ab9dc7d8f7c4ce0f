"""Reads a series from a user's file. An ambiguous file is refused, with the flag that would settle it."""
