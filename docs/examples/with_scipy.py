import numpy as np
from scipy.optimize import differential_evolution


def scipy_de(objective, problem, settings, rng):
    """SciPy's differential evolution, with a population about the start."""
    members = rng.normal(problem.start, settings["spread"], (settings["population"], problem.dimension))
    differential_evolution(
        # SciPy has a column for each candidate, and its rounding can cross a bound.
        lambda columns: objective(np.clip(columns.T, *problem.bounds)),
        [problem.bounds] * problem.dimension,
        init=members,
        maxiter=problem.budget,
        tol=0,
        polish=False,
        vectorized=True,
        updating="deferred",
        seed=rng,
    )


scipy_de.defaults = {"spread": {"log_between": [0.05, 1]}, "population": 32}
