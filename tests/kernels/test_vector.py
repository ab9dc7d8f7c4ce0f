import os
import subprocess
import sys

import numba
import numpy as np
import pytest
from scipy.special import expit

from evornn.kernels import random
from evornn.kernels.activations import approximate_sigmoid, approximate_tanh, sigmoid, tanh
from evornn.kernels.blocks import block, from_blocks, to_blocks
from evornn.kernels.vector import floor, fma, maximum, minimum, power_of_two, rows, sqrt, where_less

PRECISIONS = pytest.mark.parametrize("dtype", [np.float32, np.float64])


@numba.njit
def arithmetic(given, out):
    a, b, results = rows(given)[0], rows(given)[1], rows(out)
    results[0] = (a + b) * (2.0 - a) / b
    results[1] = sqrt(abs(-a))
    results[2] = maximum(minimum(a, b), 0.1)
    results[3] = where_less(a, b, 1.0, b)
    results[4] = power_of_two(floor(8.0 * a))
    results[5] = fma(a, b, 3.0)


@numba.njit
def activations(given, out):
    for row in range(len(given)):
        rows(out[0])[row] = tanh(rows(given)[row])
        rows(out[1])[row] = sigmoid(rows(given)[row])


@PRECISIONS
def test_operators_equal_numpy_lane_by_lane(dtype, rng):
    given, out = block(2, dtype=dtype), block(6, dtype=dtype)
    given[:] = rng.normal(size=given.shape)
    a, b = given
    arithmetic(given, out)
    exact = [(a + b) * (2 - a) / b, np.sqrt(abs(a)), np.minimum(a, b).clip(0.1), np.where(a < b, 1, b)]
    np.testing.assert_array_equal(out[:5], [*exact, 2 ** np.floor(8 * a)])
    np.testing.assert_allclose(out[5], a * b + 3, rtol=4 * np.finfo(dtype).eps)


@PRECISIONS
def test_activations_are_within_a_few_units_in_the_last_place(dtype, rng):
    given, out = block(2000, dtype=dtype), block(2, 2000, dtype=dtype)
    given[:] = rng.choice([-1, 1], given.shape) * 10 ** rng.uniform(-12, 3, given.shape)
    given[0, :4] = 0, np.inf, -np.inf, np.nan
    activations(given, out)
    np.testing.assert_allclose(out[0], np.tanh(given.astype(float)), rtol=5 * np.finfo(dtype).eps)
    np.testing.assert_allclose(out[1], expit(given.astype(float)), atol=3 * np.finfo(dtype).eps)


def test_approximate_activations_are_right_to_four_decimals_and_keep_their_range():
    @numba.njit
    def approximate(given, out):
        for row in range(len(given)):
            rows(out[0])[row] = approximate_tanh(rows(given)[row])
            rows(out[1])[row] = approximate_sigmoid(rows(given)[row])

    given, out = block(4000, dtype=np.float32), block(2, 4000, dtype=np.float32)
    given.flat = np.linspace(-15, 15, given.size)
    given[0, :3] = np.inf, -np.inf, np.nan
    approximate(given, out)
    np.testing.assert_allclose(out, [np.tanh(given), expit(given)], rtol=0, atol=7e-5)
    assert np.nanmax(np.abs(out)) <= 1
    assert np.nanmin(out[1]) >= 0


@pytest.mark.parametrize("count", [1, 16, 37])
def test_blocks_are_aligned_and_hold_the_population(count, rng):
    population = rng.normal(size=(count, 5))
    blocks = to_blocks(population, np.float64)
    assert blocks.ctypes.data % 64 == 0
    np.testing.assert_array_equal(from_blocks(blocks, count), population)


def test_random_numbers_are_those_of_splitmix64():
    first_outputs_from_zero = [0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4, 0x06C45D188009454F]
    draw, state = numba.njit(lambda state: random.uniform(state)), np.zeros(1, np.uint64)
    assert [draw(state) for _ in range(3)] == [(bits >> 11) / 2**53 for bits in first_outputs_from_zero]


_SEARCH = """
import sys
import numpy as np
from evornn.contracts import Examples
from evornn.kernels import compilation
compilation.cpu_features = lambda: sys.argv[1]  # LLVM splits a vector that is too wide for this CPU
from evornn.kernels.vector import VECTOR_BYTES
from evornn.networks import elman
from evornn.tasks.supervised import Supervised
from evornn.training import search
rng = np.random.default_rng(1)
task = Supervised(Examples(rng.normal(size=(10, 1)), rng.normal(size=10)))
network = elman.Elman(elman.Settings(), task.ports)
settings = search.Settings(budget=3000, bound=5, optimiser={"name": "random_search"})
print(VECTOR_BYTES, search.train(network, task, settings, rng).curve)
"""


def test_results_do_not_depend_on_the_vector_width(tmp_path):
    def run(features):
        variables = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / features)}
        command = [sys.executable, "-c", _SEARCH, features]
        return subprocess.check_output(command, env=variables, text=True).split(" ", 1)

    (narrow, narrow_curve), (wide, wide_curve) = run("+avx2"), run("+avx512f")
    assert (narrow, wide) == ("32", "64")
    assert narrow_curve == wide_curve
