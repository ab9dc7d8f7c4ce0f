import cma
import numpy as np


def pycma(objective, problem, settings, rng):
    """Hansen's own CMA-ES. When it has converged it returns, and so is started again."""
    options = {
        "bounds": list(problem.bounds),
        "popsize": settings["population"],
        "randn": lambda *shape: rng.standard_normal(shape),
        "seed": np.nan,  # leaves NumPy's global generator alone
        "verbose": -9,
    }
    strategy = cma.CMAEvolutionStrategy(problem.start, settings["sigma"], options)
    while not strategy.stop():
        candidates = strategy.ask()
        strategy.tell(candidates, objective(candidates).tolist())


pycma.defaults = {"sigma": {"log_between": [0.02, 1]}, "population": 16}
