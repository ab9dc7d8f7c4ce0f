"""A whole run of the evolution strategy on an LSTM, against evosax with the run compiled as one scan."""

from collections.abc import Iterator
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
import optax
from evosax.algorithms import Open_ES
from recurrent import POPULATION, population_losses, smooth_noise
from timing import Row, race, require_agreement

from evornn.networks import lstm
from evornn.tasks.supervised import Supervised
from evornn.training import search

HIDDEN, STEPS, TURNS, SIGMA, RATE = 10, 3000, 50, 0.1, 0.05


def rows() -> Iterator[Row]:
    rng = np.random.default_rng(2019)
    task = Supervised(examples := smooth_noise(STEPS, rng))
    network = lstm.build(lstm.Settings(hidden=HIDDEN), task.ports, rng)
    optimiser = {
        "name": "evolution_strategy",
        "population": POPULATION,
        "sigma": SIGMA,
        "learning_rate": RATE,
    }
    settings = search.Settings(budget=POPULATION * TURNS, bound=100, start="random", optimiser=optimiser)
    strategy = Open_ES(
        POPULATION,
        jnp.zeros(network.size),
        optimizer=optax.sgd(RATE),
        std_schedule=optax.constant_schedule(SIGMA),
    )
    data, parameters = (
        (jnp.asarray(examples.inputs[:, 0]), jnp.asarray(examples.targets)),
        strategy.default_params,
    )

    def turn(state: Any, key: Any) -> Any:
        population, state = strategy.ask(key, state, parameters)
        return strategy.tell(
            key, population, population_losses(HIDDEN)(population, *data), state, parameters
        )[0], None

    @jax.jit
    def peer_run(key: Any, start: Any) -> Any:
        return jax.lax.scan(turn, strategy.init(key, start, parameters), jax.random.split(key, TURNS))[
            0
        ].best_fitness

    ours: list[float] = []
    theirs: list[float] = []
    yield race(
        "es_run",
        "evosax",
        lambda: ours.append(search.train(network, task, settings, rng).curve[-1][1]),
        lambda: theirs.append(
            float(peer_run(jax.random.key(len(theirs)), jnp.asarray(network.start(rng, STEPS))))
        ),
    )
    require_agreement("es_run, log of the median loss", abs(np.log(np.median(ours) / np.median(theirs))), 0.1)
