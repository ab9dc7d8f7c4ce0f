import numpy as np


class HillClimber:
    """Tries a few random steps from the best point so far, and adapts their size."""

    defaults = {"step": {"log_between": [0.01, 1]}, "tries": 8}  # a range is tuned

    def __init__(self, problem, settings, rng):
        self.best, self.best_loss = problem.start, np.inf
        self.step, self.tries = settings["step"], settings["tries"]
        self.bounds, self.rng = problem.bounds, rng

    def ask(self):
        steps = self.step * self.rng.standard_normal((self.tries, len(self.best)))
        self.candidates = np.clip(self.best + steps, *self.bounds)
        return self.candidates

    def tell(self, losses):
        improved = losses.min() < self.best_loss
        if improved:
            self.best, self.best_loss = self.candidates[losses.argmin()], losses.min()
        self.step *= 1.1 if improved else 0.9
