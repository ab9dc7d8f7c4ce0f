"""Tuning in this process, with the workflow's draws and its rule for the winner."""

from collections.abc import Callable, Iterator

from evornn.api.model import require_whole
from evornn.experiment.condition import MOST_TRIALS
from evornn.experiment.setups import Setup
from evornn.experiment.tuning import draw_setups, winner


def ranked(setup: Setup, trials: int, seed: int, error: Callable[[Setup], float]) -> Iterator[Setup]:
    """The trials, from the least error to the largest. One whose error is not finite has diverged."""
    trials, seed = require_whole("trials", trials, 1, MOST_TRIALS), require_whole("seed", seed, 0)
    if not setup.ranges:
        yield setup
        return
    tried = draw_setups(setup, trials, range(trials), "fit", seed)
    errors = {trial: [error(each)] for trial, each in tried.items()}
    while errors:
        best = winner(errors)
        del errors[best]
        yield tried[best]
