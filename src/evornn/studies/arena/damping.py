"""Two poles under the damping fitness of Gruau et al. (1996), as Gomez et al. (2008) report it."""

import itertools

import numpy as np

from evornn.contracts import Array, Network
from evornn.networks.player import Player, new_log
from evornn.simulators.cart_poles import CartPoles
from evornn.tasks.episodes import Episodes, Returns

STEPS = 1000
LONG_TEST = 100_000
LEAST_STARTS = 200
_WINDOW = 100
_FRACTIONS = np.array([0.05, 0.25, 0.5, 0.75, 0.95])
_LIMITS = (2.16, 1.35, np.radians(3.6), np.radians(8.6))
OTHER_STARTS = np.array(
    [(*start, 0, 0) for start in itertools.product(*((2 * _FRACTIONS - 1) * limit for limit in _LIMITS))]
)


def fitness(states: Array, steps: int) -> float:
    """Of an episode that stayed in balance for so many steps. It rewards a cart and a long pole at rest."""
    motion = np.abs(states[steps - _WINDOW : steps, :4]).sum(dtype=np.float64)
    return 0.1 * steps / STEPS + (0.9 * 0.75 / float(motion) if steps >= _WINDOW else 0.0)


class _Fitness(Returns):
    def __init__(self, task: Episodes, player: Player) -> None:
        super().__init__(task, player)
        self._log = new_log(task.simulator, STEPS, 1, np.float32)

    def evaluate(self, population: Array, losses: Array) -> None:
        simulator = self.task.simulator
        if self._log.states.shape[2] < len(population):
            self._log = new_log(simulator, STEPS, len(population), np.float32)
        self._log.actions[:] = 0
        returns, self.lengths = self.player.play(population, simulator.starts, STEPS, self._log)
        for member, steps in enumerate(returns[:, 0].astype(int).tolist()):
            losses[member] = 1 - fitness(self._log.states[:, :, member], steps)

    def solves(self, weights: Array, loss: float) -> bool:
        """The cheapest test comes first."""
        start = self.task.simulator.starts
        tests = (
            (start, STEPS, 1),
            (start, 5 * STEPS, 1),
            (OTHER_STARTS, STEPS, LEAST_STARTS),
            (start, LONG_TEST, 1),
        )
        return loss < 0.9 and all(
            np.count_nonzero(self.player.play(weights[None], starts, steps)[0] == steps) >= least
            for starts, steps, least in tests
        )


class Damping(Episodes):
    def __init__(self, simulator: CartPoles) -> None:
        super().__init__(simulator, STEPS, STEPS)

    def objective(self, network: Network) -> Returns:
        return _Fitness(self, self.player(network))
