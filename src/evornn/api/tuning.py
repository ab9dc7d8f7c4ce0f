"""Tuning in this process, with the workflow's draws and its rule for the winner."""

from collections.abc import Callable

from evornn.api.model import require_whole
from evornn.experiment.condition import MOST_TRIALS
from evornn.experiment.setups import Setup
from evornn.experiment.tuning import draw_setups, winner


def tuned(setup: Setup, trials: int, seed: int, error: Callable[[Setup], float]) -> Setup:
    """The trial with the least error. One whose error is not finite has diverged."""
    trials, seed = require_whole("trials", trials, 1, MOST_TRIALS), require_whole("seed", seed, 0)
    if not setup.ranges:
        return setup
    tried = draw_setups(setup, trials, range(trials), "fit", seed)
    return tried[winner({trial: [error(each)] for trial, each in tried.items()})]
