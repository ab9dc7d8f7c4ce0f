"""What a method is asked to learn, in which units, and how the result is scored."""
