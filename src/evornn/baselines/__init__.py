"""Forecasts without a network. Each module has `fit(examples)`."""
