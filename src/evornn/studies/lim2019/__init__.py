"""Lim, Zohren and Roberts (2019): evolution strategies and swarms on LSTMs."""
