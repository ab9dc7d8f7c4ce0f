"""One or two poles hinged to a cart (Wieland 1991), with the constants of Gomez et al. (2008).

With a = μp ω / (m l) + g sin θ for each pole of mass m and half-length l:

    x'' = (F - μc sgn x' + Σ [m l ω² sin θ + 0.75 m a cos θ]) / (M + Σ m (1 - 0.75 cos² θ))
    θ'' = -0.75 (x'' cos θ + a) / l

The state is x and x', then θ and ω for each pole. The reward is 1 for each step that ends in balance.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from evornn.contracts import Array, Ports
from evornn.kernels.activations import tanh
from evornn.kernels.compilation import inlined
from evornn.kernels.fixed import Fixed
from evornn.kernels.vector import Rows, Vector, fma, maximum, minimum, registers, splat, where_less

GRAVITY = -9.8
CART_MASS = 1.0
MASSES = (0.1, 0.01)
HALF_LENGTHS = (0.5, 0.05)
CART_FRICTION = 5e-4
HINGE_FRICTION = 2e-6
TRACK = 2.4
MOST_FORCE = 10.0
LEAST_FORCE = MOST_FORCE / 256
STEP_SECONDS = 0.02
"""A force is held for this long, which is two Runge-Kutta steps."""
_FAILING_ANGLES = (math.radians(12), math.radians(36))
"""With one pole, and with two."""
_ANGLE_UNIT = 0.52


@dataclass(frozen=True)
class Shape(Fixed):
    poles: int
    velocities: int = 0
    """1 where the network sees them too, and so needs no memory."""


class CartPoles(NamedTuple):
    shape: Shape
    gain: float = 1.0
    """Multiplies all that the network sees."""

    @property
    def ports(self) -> Ports:
        return Ports((1 + self.shape.poles) * (1 + self.shape.velocities), (1,))

    @property
    def starts(self) -> Array:
        """The long pole leans by 4 degrees."""
        start = np.zeros((1, 2 + 2 * self.shape.poles))
        start[0, 2] = math.radians(4)
        return start

    @inlined
    def observe(self, state: Rows, observation: Rows) -> None:
        bodies = 1 + self.shape.poles
        for body in range(bodies):
            scale = self.gain / (_ANGLE_UNIT if body else TRACK)
            observation[body] = state[2 * body] * scale
            if self.shape.velocities:
                observation[bodies + body] = state[2 * body + 1] * scale

    @inlined
    def act(self, state: Rows, action: Rows) -> tuple[Vector, Vector]:
        force = MOST_FORCE * tanh(action[0])
        force = where_less(force, 0.0, minimum(-LEAST_FORCE, force), maximum(LEAST_FORCE, force))
        for _ in range(2):
            _runge_kutta(self.shape, state, force)
        alive = where_less(abs(state[0]), TRACK, 1.0, 0.0)
        for pole in range(self.shape.poles):
            alive = where_less(abs(state[2 + 2 * pole]), _FAILING_ANGLES[self.shape.poles - 1], alive, 0.0)
        return alive, alive


@inlined
def _runge_kutta(shape: Shape, state: Rows, force: Vector) -> None:
    size = 2 + 2 * shape.poles
    step = STEP_SECONDS / 2
    point = registers(state)
    slope = registers(state)
    total = registers(state)
    for row in range(size):
        point[row] = state[row]
        total[row] = 0.0
    for weight, reach in ((1 / 6, 0.5), (1 / 3, 0.5), (1 / 3, 1.0), (1 / 6, 0.0)):
        _derivative(shape, point, force, slope)
        for row in range(size):
            total[row] = fma(slope[row], weight, total[row])
            point[row] = fma(slope[row], reach * step, state[row])
    for row in range(size):
        state[row] = fma(total[row], step, state[row])


@inlined
def _derivative(shape: Shape, state: Rows, force: Vector, slope: Rows) -> None:
    cosines = registers(state)
    pulls = registers(state)
    friction = where_less(0.0, state[1], CART_FRICTION, where_less(state[1], 0.0, -CART_FRICTION, 0.0))
    push = force - friction
    mass = splat(CART_MASS, state)
    for pole in range(shape.poles):
        moment = MASSES[pole] * HALF_LENGTHS[pole]
        speed = state[3 + 2 * pole]
        sine, cosine = _sine_and_cosine(state[2 + 2 * pole])
        cosines[pole] = cosine
        # The a of the equations
        pulls[pole] = fma(sine, GRAVITY, speed * (HINGE_FRICTION / moment))
        push = fma(moment * speed * speed, sine, push)
        push = fma(0.75 * MASSES[pole] * cosine, pulls[pole], push)
        mass += fma(-0.75 * MASSES[pole] * cosine, cosine, MASSES[pole])
    acceleration = push / mass
    slope[0] = state[1]
    slope[1] = acceleration
    for pole in range(shape.poles):
        slope[2 + 2 * pole] = state[3 + 2 * pole]
        slope[3 + 2 * pole] = fma(acceleration, cosines[pole], pulls[pole]) * (-0.75 / HALF_LENGTHS[pole])


@inlined
def _sine_and_cosine(angle: Vector) -> tuple[Vector, Vector]:
    """Taylor's series, which is right to 5e-8 at the angle where an episode ends."""
    square = angle * angle
    fourth = square * square
    odd = fma(fma(square, -1 / 5040, 1 / 120), fourth, fma(square, -1 / 6, 1.0))
    late = fma(fourth, 1 / 40320, fma(square, -1 / 720, 1 / 24))
    return angle * odd, fma(late, fourth, fma(square, -0.5, 1.0))
