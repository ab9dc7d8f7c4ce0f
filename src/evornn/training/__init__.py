"""Trainers. Each module has `Settings` and `train(network, settings, rng)`.

One that does not suit every network or every loss lists those that it does in `NETWORKS` and `LOSSES`.
"""
