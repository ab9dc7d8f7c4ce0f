"""Networks. Each module has `Settings` and `build(settings, examples, rng)`."""
