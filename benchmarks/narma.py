"""The echo state network on NARMA-10 against reservoirpy's, and its cost at ten times the steps."""

import functools
import itertools
import secrets
import tracemalloc
from collections.abc import Callable, Iterator

import numpy as np
from reservoirpy import mat_gen
from reservoirpy.nodes import Reservoir, Ridge
from timing import Row, race, require_agreement

from evornn import RecurrentRegressor

STEPS, TESTED, WASHOUT, SEEDS = 5000, 2000, 200, 20
UNITS, MANY_UNITS = 200, 500
RESERVOIR = {"density": 0.1, "spectral_radius": 0.9, "input_scale": 0.1, "bias": 0.2}
RIDGE = 1e-8


def narma(steps: int) -> tuple[np.ndarray, np.ndarray]:
    """The tenth-order NARMA system. Some inputs make it explode, but not these."""
    u, y = np.random.default_rng(1).uniform(0, 0.5, steps), np.zeros(steps + 1)
    for t in range(9, steps):
        y[t + 1] = 0.3 * y[t] + 0.05 * y[t] * y[t - 9 : t + 1].sum() + 1.5 * u[t - 9] * u[t] + 0.1
    # Both sides get the same standardised input, so that input_scale means the same to each.
    return ((u - u.mean()) / u.std())[:, None], y[1:]


def ours(
    inputs: np.ndarray, targets: np.ndarray, seed: int, units: int = UNITS, fast: bool = False
) -> np.ndarray:
    """With `fast`, it finds the radius and the readout by the peer's methods."""
    model = RecurrentRegressor(
        "esn",
        "ridge",
        network_settings=RESERVOIR | {"units": units, "eigenvalues": "largest" if fast else "all"},
        trainer_settings={"ridge": RIDGE, "solver": "cholesky" if fast else "qr"},
        washout=WASHOUT,
        random_state=seed,
    )
    return model.fit(inputs[:-TESTED], targets[:-TESTED]).predict(inputs[-TESTED - WASHOUT :])[WASHOUT:]


def theirs(inputs: np.ndarray, targets: np.ndarray, seed: int, units: int = UNITS) -> np.ndarray:
    reservoir = Reservoir(
        units,
        sr=RESERVOIR["spectral_radius"],
        rc_connectivity=RESERVOIR["density"],
        input_connectivity=1.0,
        input_scaling=RESERVOIR["input_scale"],
        W=mat_gen.uniform,
        Win=mat_gen.uniform,
        bias=RESERVOIR["bias"] * np.random.default_rng([seed, 1]).uniform(-1, 1, units),
        seed=seed,
    )
    model = (reservoir >> Ridge(ridge=RIDGE)).fit(inputs[:-TESTED], targets[:-TESTED, None], warmup=WASHOUT)
    return model.run(inputs[-TESTED - WASHOUT :])[WASHOUT:, 0]


def rows() -> Iterator[Row]:
    data, longer = narma(STEPS + TESTED), narma(10 * STEPS + TESTED)
    our_errors, peer_errors = (_errors(side, *data) for side in (ours, theirs))
    # Each side draws its own reservoirs, so only a gap beyond two standard errors says that ours is worse.
    chance = 2 * np.sqrt((our_errors.var(ddof=1) + peer_errors.var(ddof=1)) / SEEDS)
    mean, peer_mean = our_errors.mean(), peer_errors.mean()
    print(f"narma10: the NRMSE is {mean:.4f}, and the peer's {peer_mean:.4f}; chance allows {chance:.4f}")
    if not mean <= peer_mean + chance:
        raise SystemExit("narma10: our network is less accurate than the peer's.")
    yield Row("narma10_error", "reservoirpy", mean, peer_mean, peer_mean / mean)
    for units in (UNITS, MANY_UNITS):
        sides = (_unseen(functools.partial(side, units=units), *data) for side in (ours, theirs))
        yield race(f"narma10_{units}", "reservoirpy", *sides)
    for units in (MANY_UNITS, 2 * MANY_UNITS):
        work, fast = f"narma10_{units}_fast", functools.partial(ours, units=units, fast=True)
        require_agreement(
            f"{work}, to our defaults", np.abs(fast(*data, 0) - ours(*data, 0, units)).max(), 1e-3
        )
        peer = functools.partial(theirs, units=units)
        yield race(work, "reservoirpy", _unseen(fast, *data), _unseen(peer, *data), rounds=3)

    short, long = (functools.partial(ours, *each, 0) for each in (data, longer))
    yield race("tenfold_estimator_steps", "ours, at ten times", short, long, rounds=3)
    small, large = _megabytes(short), _megabytes(long)
    yield Row("tenfold_estimator_memory", "ours, at ten times", small, large, large / small)


def _errors(side: Callable[..., np.ndarray], inputs: np.ndarray, targets: np.ndarray) -> np.ndarray:
    outputs = np.array([side(inputs, targets, seed) for seed in range(SEEDS)])
    return np.sqrt(np.square(outputs - targets[-TESTED:]).mean(axis=1) / targets[-TESTED:].var())


def _unseen(side: Callable[..., np.ndarray], *data: np.ndarray) -> Callable[[], object]:
    """A new reservoir at every call, since we keep the spectral radii of those that were drawn before."""
    seeds = itertools.count(secrets.randbits(31))
    return lambda: side(*data, next(seeds))


def _megabytes(function: Callable[[], object]) -> float:
    tracemalloc.start()
    function()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6
