"""Delgado, Pegalajar and Cuéllar (2006): genetic algorithms on Elman networks."""
