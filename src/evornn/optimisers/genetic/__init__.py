"""What the five genetic algorithms share."""
