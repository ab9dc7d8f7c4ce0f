import numpy as np
import pytest
from scipy import stats

from evornn.optimisers.evolution_strategy import EvolutionStrategy, Settings
from evornn.optimisers.parts.contract import Problem


@pytest.mark.parametrize(("rewards", "mirrored"), [("raw", False), ("ranks", True)])
def test_a_step_is_that_of_algorithm_1_and_the_last_turn_tries_the_mean(rewards, mirrored, rng):
    start, settings = (
        np.arange(4.0),
        Settings(sigma=0.2, learning_rate=0.01, rewards=rewards, mirrored=mirrored),
    )
    strategy = EvolutionStrategy(Problem(4, (-99, 99), start, 60), settings, rng)
    noise, losses = (strategy.ask() - start) / 0.2, rng.uniform(1, 2, 30)
    strategy.tell(losses)
    shaped = -losses if rewards == "raw" else (stats.rankdata(-losses) - 1) / 29 - 0.5
    np.testing.assert_allclose(strategy.ask()[0], start + 0.01 / (0.2 * 30) * shaped @ noise)
    assert np.allclose(noise.sum(axis=0), 0) == mirrored
