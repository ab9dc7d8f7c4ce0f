"""Gradient-free search that knows nothing of networks. An optimiser's module has `Settings` and one class."""
