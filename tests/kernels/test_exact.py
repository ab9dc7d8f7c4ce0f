"""The functions, products and draws whose bits do not depend on the CPU, against NumPy's and SciPy's."""

import numpy as np
import pytest
from scipy import signal, stats

from evornn import algebra, exact
from evornn.streams import Stream

EXTREMES = [0, -0.0, np.inf, -np.inf, np.nan, 5e-324, 1e-310, -1, 1, 709.7, 709.8, -745, -746, 1e308]


def test_exp_log_and_tanh_are_within_a_few_units_in_the_last_place(rng):
    x = np.append(rng.uniform(-700, 700, 10_000), rng.normal(size=10_000))
    np.testing.assert_array_max_ulp(exact.exp(x), np.exp(x), 2)
    np.testing.assert_array_max_ulp(exact.log(np.exp(x)), np.log(np.exp(x)), 2)
    np.testing.assert_array_max_ulp(exact.tanh(x), np.tanh(x), 5)


@pytest.mark.parametrize("name", ["exp", "log"])
def test_extreme_values_give_what_numpy_gives(name):
    with np.errstate(all="ignore"):
        np.testing.assert_allclose(getattr(exact, name)(EXTREMES), getattr(np, name)(EXTREMES), rtol=1e-15)


def test_sin_and_arctanh_equal_numpys(rng):
    angles, x = rng.uniform(-500, 500, (50, 3)), rng.uniform(-0.999, 0.999, 1000)
    np.testing.assert_allclose(exact.sin(angles), np.sin(angles), rtol=0, atol=2e-13)
    np.testing.assert_allclose(exact.arctanh(x), np.arctanh(x), rtol=0, atol=2e-15)


def test_decaying_sums_equal_a_linear_filter(rng):
    values = rng.normal(size=(40, 3))
    expected = signal.lfilter([1], [1, -0.9], values, axis=0)
    np.testing.assert_allclose(exact.decaying_sums(values, 0.9), expected, atol=1e-13)


@pytest.mark.parametrize("size", [1, 3, 4, 13, 70])
def test_the_products_and_the_factor_equal_lapacks(size, rng):
    rows, weights = rng.normal(size=(2 * size + 1, size)), rng.normal(size=2 * size + 1)
    scatter = algebra.upper_scatter(rows)
    root = algebra.cholesky(scatter)
    np.testing.assert_allclose(algebra.weighted_sum(weights, rows), weights @ rows, atol=1e-12)
    np.testing.assert_allclose(scatter, np.triu(rows.T @ rows), atol=1e-12)
    np.testing.assert_allclose(root, np.linalg.cholesky(rows.T @ rows).T, atol=1e-12)
    np.testing.assert_allclose(algebra.times_upper(rows, root), rows @ root, atol=1e-12)


@pytest.mark.parametrize("corner", [4.0, 3.0, np.nan])
def test_a_matrix_that_is_not_positive_definite_has_no_factor(corner):
    assert algebra.cholesky(np.array([[1.0, 2.0], [0.0, corner]])) is None


@pytest.mark.parametrize("name", ["uniform", "normal"])
@pytest.mark.parametrize("arguments", [(), (1, 3), (1, 3, 5), ([0, 1], 2), (0, [1, 2], (3, 2))])
def test_a_stream_draws_what_numpy_draws(name, arguments):
    ours, numpys = (getattr(rng, name)(*arguments) for rng in (Stream(1), np.random.default_rng(1)))
    np.testing.assert_allclose(ours, numpys, rtol=0, atol=1e-6 if name == "normal" else 1e-15, strict=True)


def test_a_streams_cauchy_draws_follow_their_distribution():
    assert stats.kstest(Stream(0).standard_cauchy(20_000), "cauchy").pvalue > 0.01
