"""What the generated series share."""
