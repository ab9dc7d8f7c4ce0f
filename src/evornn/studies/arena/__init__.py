"""Every trainer on every network that it suits, on the same series, at equal budgets and equal tuning."""
