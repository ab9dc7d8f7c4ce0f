import numpy as np
from cmaes import SepCMA


class SeparableCma:
    """A wrapper round another library's optimiser."""

    defaults = {"sigma": {"log_between": [0.02, 1]}}

    def __init__(self, problem, settings, rng):
        self.inner = SepCMA(problem.start, settings["sigma"], seed=int(rng.integers(2**31)))
        self.bounds = problem.bounds

    def ask(self):
        self.asked = [self.inner.ask() for _ in range(self.inner.population_size)]
        return np.clip(self.asked, *self.bounds)

    def tell(self, losses):
        self.inner.tell(list(zip(self.asked, losses, strict=True)))
