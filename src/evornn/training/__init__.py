"""Trainers. Each module has `Settings` and `train(network, settings, rng)`."""
