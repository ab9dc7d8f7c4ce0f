"""The fixed, random part of an echo state network."""

import contextlib
import functools
import hashlib
from typing import Literal, NamedTuple

import numpy as np
from pydantic import Field
from scipy import sparse
from scipy.sparse.linalg import ArpackError, eigs
from threadpoolctl import ThreadpoolController

from evornn.contracts import Array, Section
from evornn.kernels.activations import tanh
from evornn.kernels.blocks import aligned_zeros, lane_count
from evornn.kernels.compilation import cache_folder, kernel
from evornn.kernels.vector import fma, rows


class ReservoirSettings(Section):
    units: int = Field(default=500, ge=2, le=10_000)
    density: float = Field(default=0.1, gt=0, le=1)
    spectral_radius: float = Field(default=0.95, gt=0)
    input_density: float = Field(default=1.0, gt=0, le=1)
    input_scale: float = Field(default=1.0, gt=0)
    """Input weights lie within plus or minus this."""
    bias: float = Field(default=0.0, ge=0)
    """Each unit's bias lies within plus or minus this."""
    leak: float = Field(default=1.0, gt=0, le=1)
    """The share of the state that each step renews."""
    activation: Literal["tanh", "linear"] = "tanh"
    eigenvalues: Literal["all", "largest"] = "all"
    """How the drawn matrix's spectral radius is found. `largest` is faster, and changes its last digits."""


class Links(NamedTuple):
    """The nonzero weights of W, row after row. Each row is padded with zeros to a multiple of four."""

    weights: Array
    sources: Array
    row_starts: Array


def _links(matrix: Array) -> Links:
    counts = -(-np.count_nonzero(matrix, axis=1) // 4) * 4
    padded = np.pad(matrix, ((0, 0), (0, 3)))
    order = np.argsort(padded == 0, axis=1, kind="stable")
    kept = np.arange(padded.shape[1]) < counts[:, None]
    sources = np.minimum(order[kept], len(matrix) - 1).astype(np.uint16)
    row_starts = np.append(0, counts.cumsum()).astype(np.uint64)
    return Links(np.take_along_axis(padded, order, 1)[kept], sources, row_starts)


@kernel
def _run(links: Links, states: Array, lanes: int, leak: float, linear: bool) -> None:
    """Row 0 holds the state before the first step; each later row holds W_in u, and becomes the state."""
    weights, sources, row_starts = links
    one, two, three, four = np.uint64(1), np.uint64(2), np.uint64(3), np.uint64(4)
    for t in range(1, len(states)):
        before, now = states[t - 1], states[t]
        for unit in range(len(row_starts) - 1):
            a = b = c = d = 0.0  # four sums, so that no addition waits for the last
            link = row_starts[unit]
            while link < row_starts[unit + 1]:
                a += weights[link] * before[sources[link]]
                b += weights[link + one] * before[sources[link + one]]
                c += weights[link + two] * before[sources[link + two]]
                d += weights[link + three] * before[sources[link + three]]
                link += four
            now[unit] += (a + b) + (c + d)
        for index in range(len(now) // lanes):
            value = rows(now)[index] if linear else tanh(rows(now)[index])
            rows(now)[index] = fma(leak, value, (1 - leak) * rows(before)[index])


class Reservoir:
    def __init__(self, settings: ReservoirSettings, inputs: int, rng: np.random.Generator) -> None:
        def draw(columns: int, density: float) -> Array:
            values = np.zeros(settings.units * columns)
            places = rng.choice(len(values), max(1, round(density * len(values))), replace=False)
            values[places] = rng.uniform(-1, 1, len(places))
            return values.reshape(settings.units, columns)

        drawn = draw(settings.units, settings.density)
        radius = _spectral_radius(drawn) if settings.eigenvalues == "all" else _radius_by_arnoldi(drawn)
        self.weights = drawn * (settings.spectral_radius / (radius or 1.0))
        self.input_weights = settings.input_scale * draw(inputs, settings.input_density)
        self.biases = settings.bias * rng.uniform(-1, 1, settings.units)
        self._settings = settings
        self._links = _links(self.weights)

    def states(self, inputs: Array, start: Array | float = 0.0, noise: Array | float = 0.0) -> Array:
        units = len(self.weights)
        lanes = lane_count(np.float64)
        states = aligned_zeros((len(inputs) + 1, -(-units // lanes) * lanes), np.float64)
        states[0, :units] = start
        np.matmul(inputs, self.input_weights.T, out=states[1:, :units])
        if self._settings.bias or np.any(noise):
            states[1:, :units] += self.biases + noise
        _run(self._links, states, lanes, self._settings.leak, self._settings.activation == "linear")
        return states[1:, :units]


def _spectral_radius(matrix: Array) -> float:
    """From all eigenvalues. That is slow, and every method draws the same matrices, so answers are kept.

    Their last bits depend on the BLAS, its kernels and its threads, so those are part of the key.
    """
    digest = hashlib.sha256(matrix.tobytes() + repr(_blas().info()).encode())
    path = cache_folder() / f"radius-{digest.hexdigest()[:32]}"
    with contextlib.suppress(OSError):
        if (text := path.read_text()).endswith("\n"):  # written to its end
            return float.fromhex(text)
    radius = float(np.abs(np.linalg.eigvals(matrix)).max())
    with contextlib.suppress(OSError):
        path.write_text(radius.hex() + "\n")
    return radius


@functools.cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController().select(user_api="blas")


def _radius_by_arnoldi(matrix: Array) -> float:
    """A random matrix's eigenvalues crowd its rim, so a search for only one often misses the largest.

    With few units, or under two links for each, the iteration is no faster or cannot be trusted.
    """
    units = len(matrix)
    if units > 100 and np.count_nonzero(matrix) >= 2 * units:
        with contextlib.suppress(ArpackError):
            links = sparse.csr_array(matrix)
            largest = eigs(links, 6, v0=np.ones(units), ncv=40, tol=1e-8, return_eigenvectors=False)
            return float(np.abs(largest).max())
    return _spectral_radius(matrix)
