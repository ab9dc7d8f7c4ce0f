"""The run record, its random streams, and its files."""
