"""Trainers, and what they share. A trainer's module has `Settings` and `train(network, task, settings, rng)`.

One that does not suit every network or every loss lists those that it does in `NETWORKS` and `LOSSES`.
"""
