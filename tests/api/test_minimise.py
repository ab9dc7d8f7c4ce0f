import numpy as np
import pytest
from scipy.optimize import Bounds, OptimizeResult, rosen
from workflows import ROOT

from evornn import UserError, minimise
from evornn.api.minimising import METHODS
from evornn.fitting.catalogue import load_catalogue

CENTRE, BOUNDS = np.array([300, -0.002, 1]), [(0, 1000), (-0.01, 0.01), (-5, 5)]


def bowl(x):
    return np.square((x - CENTRE) / np.ptp(BOUNDS, axis=1)).sum(axis=-1)


def test_every_search_of_the_catalogue_is_offered():
    entries = load_catalogue().methods.items()
    searches = {name for name, entry in entries if entry.in_arena and "like" in entry.settings}
    assert set(METHODS) == {*searches, "random_search"}


@pytest.mark.parametrize(
    "method", [*METHODS, ROOT / "docs/examples/hill_climber.py"], ids=lambda name: str(name)[-15:]
)
def test_each_method_finds_the_bowl_within_its_bounds_and_its_budget(method):
    points = []
    result = minimise(
        lambda x: points.append(x) or bowl(x), [900, 0.009, -4], method, budget=2999, bounds=BOUNDS
    )
    assert isinstance(result, OptimizeResult)
    assert result.nfev == len(points) == 2999
    assert (np.clip(points, *np.transpose(BOUNDS)) == points).all()
    assert (
        result.fun == bowl(result.x) == min(map(bowl, points)) < (1e-2 if method == "random_search" else 1e-3)
    )


def test_rosenbrocks_valley_needs_no_bounds():
    result = minimise(rosen, np.zeros(5))
    assert result.success
    np.testing.assert_allclose(result.x, 1, atol=1e-4)


@pytest.mark.parametrize("bounds", [(2, None), Bounds([2, 2], [np.inf, 9]), [(2, 2), (2, 9)]], ids=str)
def test_a_least_value_on_a_bound_is_found(bounds):
    assert minimise(lambda x: x @ x, [2, 5], bounds=bounds).fun == pytest.approx(8)


def test_a_vectorised_function_and_a_seed_give_the_same_result():
    single, batched, other = (
        minimise(bowl, [1, 0, 0], "de", budget=200, bounds=BOUNDS, vectorised=vectorised, seed=seed).fun
        for vectorised, seed in ((False, 0), (True, 0), (False, 1))
    )
    assert single == batched != other


def test_nan_is_the_worst_and_the_start_is_never_lost():
    assert minimise(lambda x: np.nan if x[0] else 3, [0], budget=50).x.tolist() == [0]
    assert not minimise(lambda x: np.nan, [0], budget=50).success


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "de"}, "draws its points between bounds"),
        ({"method": "adam"}, "must be one of cma_es"),
        ({"bounds": (1, 2)}, r"start\[0\] is 0, outside"),
        ({"bounds": (1, -1)}, "variable 0 are 1 and -1. Give the lower first"),
        ({"bounds": [(0, 1)] * 3}, "each of the 2 variables"),
        ({"start": [[0]]}, "a vector of finite"),
        ({"settings": {"sigmaa": 1}}, "Did you mean sigma"),
        ({"function": lambda x: x}, "one number for each point"),
        ({"function": lambda x: None}, "one number for each point"),
        ({"budget": 0}, "budget is 0"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(UserError, match=message):
        minimise(**{"function": rosen, "start": [0, 0]} | arguments)
