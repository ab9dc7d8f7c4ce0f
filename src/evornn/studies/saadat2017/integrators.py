"""Checks on the series themselves."""

import math
from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp

from evornn.contracts import Array
from evornn.report.sources import Sources
from evornn.series import lorenz, mackey_glass, rossler
from evornn.series.runge_kutta import fourth_order

_LORENZ = lorenz.Settings(length=1, step=0.02, start=(12, 2, 9))
_ROSSLER = rossler.Settings(length=1, step=0.01, start=(1, 1, 1))
_LYAPUNOV_EXPONENT = 0.906
_EXACT = {"method": "DOP853", "rtol": 1e-13, "atol": 1e-13, "dense_output": True}


def checks(_: Sources) -> pd.DataFrame:
    rows = []
    for name, error, step, small, order in (
        ("mackey_glass", _mackey_glass_error, 0.1, 0.025, 2),
        ("lorenz", _flow_error(_LORENZ, 1.0), _LORENZ.step, 0.005, 4),
        ("rossler", _flow_error(_ROSSLER, 4.0), _ROSSLER.step, 0.01, 4),
    ):
        check = "largest difference from SciPy's DOP853 over a short span"
        rows.append((name, check, error(step), 0.0, 0.02))
        measured = math.log2(error(small) / error(small / 2))
        rows.append((name, "order, from halving the step", measured, order, 0.2))
    rows.append(("lorenz", "largest Lyapunov exponent", lyapunov_exponent(_LORENZ), _LYAPUNOV_EXPONENT, 0.05))
    table = pd.DataFrame(rows, columns=["series", "check", "measured", "expected", "tolerance"])
    return table.assign(passed=(table["measured"] - table["expected"]).abs() <= table["tolerance"])


def _flow_error(system: lorenz.Settings | rossler.Settings, span: float) -> Callable[[float], float]:
    exact = solve_ivp(lambda _, state: system.derivative(*state), (0, span), system.start, **_EXACT).sol

    def error(step: float) -> float:
        states = fourth_order(system.derivative, system.start, step, round(span / step))
        return float(np.abs(states - exact(step * np.arange(len(states))).T).max())

    return error


def _mackey_glass_error(step: float) -> float:
    """Over two delays, by the method of steps: each stretch is an ordinary equation, given the one before."""
    settings = mackey_glass.Settings(length=round(34 / step) + 1, step=step)

    def stretch(start: Array, before: Callable[[float], Array]) -> Callable[..., Array]:
        solution = solve_ivp(
            lambda t, x: mackey_glass.derivative(x, float(before(t)[0])), (0, 17), start, **_EXACT
        )
        return solution.sol  # type: ignore[no-any-return]

    history = np.array([settings.history])
    first = stretch(history, lambda _: history)
    exact = stretch(first(17), first)(step * np.arange(settings.lag + 1))[0]
    return float(np.abs(mackey_glass.generate(settings)["x"][settings.lag :] - exact).max())


def lyapunov_exponent(system: lorenz.Settings, stretches: int = 600, steps: int = 50) -> float:
    """How fast a neighbour drifts away, drawn back after each stretch (Benettin's method)."""
    gap, logs = 1e-8, []
    state = np.array(system.start)
    neighbour = state + gap
    for _ in range(stretches):
        state = fourth_order(system.derivative, state, system.step, steps)[-1]
        neighbour = fourth_order(system.derivative, neighbour, system.step, steps)[-1]
        growth = np.linalg.norm(neighbour - state) / gap
        neighbour = state + (neighbour - state) / growth
        logs.append(math.log(growth))
    return float(np.mean(logs[10:]) / (steps * system.step))
