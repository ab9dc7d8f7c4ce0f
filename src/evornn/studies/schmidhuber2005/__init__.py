"""Schmidhuber, Wierstra and Gomez (2005): Evolino."""
