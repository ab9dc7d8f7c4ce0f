import numpy as np
import pytest
from scipy import stats

from evornn.optimisers.contract import Problem
from evornn.optimisers.evolution_strategy import EvolutionStrategy, Settings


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


def test_adam_follows_algorithm_1_of_kingma_and_ba(rng):
    settings = Settings(rule="adam", sigma=0.2, learning_rate=0.05, rewards="raw", answer="mean")
    strategy = EvolutionStrategy(Problem(4, (-99, 99), np.arange(4.0), 999), settings, rng)
    theta, m, v = np.arange(4.0), 0, 0
    for t in range(1, 9):
        candidates = strategy.ask()
        losses = np.square(candidates).sum(axis=1)
        strategy.tell(losses)
        gradient = np.mean(losses[:, None] * (candidates - theta), axis=0) / 0.2**2
        m, v = 0.9 * m + 0.1 * gradient, 0.999 * v + 0.001 * gradient**2
        theta = theta - 0.05 * m / (1 - 0.9**t) / (np.sqrt(v / (1 - 0.999**t)) + 1e-8)
        np.testing.assert_allclose(strategy.answers[-1], theta, atol=1e-9)
