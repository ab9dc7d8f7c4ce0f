"""Saadat, Moallem and Koofigar (2017): harmony search on echo state networks."""
