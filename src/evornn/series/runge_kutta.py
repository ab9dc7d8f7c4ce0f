"""Runge-Kutta integrators.

They use Python's floats and only +, -, * and /, which IEEE 754 fixes to the last bit. Chaos would
magnify any other rounding until two machines had different series.
"""

from collections.abc import Callable, Iterable

import numpy as np

from evornn.contracts import Array

State = tuple[float, ...]


def fourth_order(derivative: Callable[..., State], start: Iterable[float], step: float, steps: int) -> Array:
    """The classical method. Row n is the state after n steps."""

    def moved(state: State, direction: Iterable[float], length: float) -> State:
        return tuple(value + length * change for value, change in zip(state, direction, strict=True))

    states = [tuple(map(float, start))]
    for _ in range(steps):
        state = states[-1]
        first = derivative(*state)
        second = derivative(*moved(state, first, step / 2))
        third = derivative(*moved(state, second, step / 2))
        fourth = derivative(*moved(state, third, step))
        mean = (a + 2 * b + 2 * c + d for a, b, c, d in zip(first, second, third, fourth, strict=True))
        states.append(moved(state, mean, step / 6))
    return np.array(states)


def second_order_with_delay(
    derivative: Callable[[float, float], float], history: float, lag: int, step: float, steps: int
) -> Array:
    """Heun's method for x' = derivative(x(t), x(t - lag × step)). Both its stages fall on stored values."""
    values = [history] * (lag + 1)
    for now in range(lag, lag + steps):
        first = derivative(values[now], values[now - lag])
        second = derivative(values[now] + step * first, values[now + 1 - lag])
        values.append(values[now] + step / 2 * (first + second))
    return np.array(values[lag:])
