"""Sources of data. Each module has `Settings` and `generate(settings)`."""
