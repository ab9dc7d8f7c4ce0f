"""Gradient-free search that knows nothing of networks. Each module has one class with ask and tell."""
