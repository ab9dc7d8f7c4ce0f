"""Loading and calling a user's Python file."""
