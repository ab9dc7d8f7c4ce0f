"""From the config to the table of conditions, and from a condition to its runs."""
