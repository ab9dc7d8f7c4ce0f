import nevergrad as ng
import numpy as np


def nevergrad(objective, problem, settings, rng):
    """An optimiser of nevergrad's registry, by name."""
    low, high = problem.bounds
    weights = ng.p.Array(init=problem.start).set_mutation(sigma=min(settings["sigma"], (high - low) / 4))
    weights.set_bounds(low, high)
    weights.random_state = np.random.RandomState(rng.integers(2**32))
    optimiser = ng.optimizers.registry[settings["optimiser"]](weights, budget=problem.budget)
    optimiser.minimize(lambda point: min(objective(point), 1e20))  # it warns of any larger loss


nevergrad.defaults = {"optimiser": "OnePlusOne", "sigma": {"log_between": [0.02, 1]}}
