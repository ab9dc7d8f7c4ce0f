"""Our CMA-ES against `cma`, and our differential evolution against SciPy's. Planted faults must show."""

import functools

import numpy as np
import pytest

pytest.importorskip("cocoex", reason="coco-experiment has no wheel for Linux on Arm")

import compare_on_bbob as bbob

from evornn.optimisers.cma_es import CmaEs
from evornn.optimisers.differential_evolution import DifferentialEvolution

MOST_EVALUATIONS, MOST_DECADES = 1.25, 0.5


def median_evaluations(choice, function):
    return np.median(bbob.evaluations(choice, function, dimension=10, budget=8000, runs=5))


@functools.cache
def evaluations_of_cma(function):
    return median_evaluations(bbob.PYCMA, function)


def over_cma(function, **settings):
    return median_evaluations(bbob.our_cma(**settings), function) / evaluations_of_cma(function)


@pytest.mark.parametrize("function", ["sphere", "ellipsoid", "discus"])
@pytest.mark.parametrize("lazy", [False, True])
def test_cma_es_needs_few_if_any_more_evaluations_than_cma(function, lazy):
    assert 0 < over_cma(function, lazy=lazy) < MOST_EVALUATIONS


def test_it_needs_more_if_it_clips():
    assert over_cma("ellipsoid", boundary="clip") > MOST_EVALUATIONS


def test_the_active_update_saves_a_third_on_the_discus():
    """Here `cma` is a loose yardstick, since its own way with bounds slows it."""
    assert over_cma("discus") < 2 / 3 * over_cma("discus", active=False)


def test_it_needs_more_if_its_paths_forget_the_past(monkeypatch):
    cumulated = CmaEs._cumulated
    monkeypatch.setattr(CmaEs, "_cumulated", lambda self, path, step, rate: cumulated(self, path, step, 1))
    assert over_cma("sphere") > MOST_EVALUATIONS


def log_error(choice, function):
    return np.log10(bbob.median_error(choice, function, dimension=10, budget=2000, runs=9))


@functools.cache
def log_error_of_scipy(strategy, function):
    return log_error(bbob.scipy_de(strategy), function)


def decades_from_scipy(strategy, function):
    return abs(log_error(bbob.our_de(strategy), function) - log_error_of_scipy(strategy, function))


@pytest.mark.parametrize("strategy", bbob.SCIPY_NAMES)
@pytest.mark.parametrize("function", ["sphere", "Rosenbrock"])
def test_differential_evolution_reaches_about_scipys_error(strategy, function):
    assert decades_from_scipy(strategy, function) < MOST_DECADES


@pytest.mark.parametrize(
    ("strategy", "method", "fault"),
    [
        ("rand/1/bin", "_others", lambda others: others[[0, 1, 0]]),
        ("best/1/bin", "_others", lambda others: others[[0, 0, 0]]),
        ("current-to-best/1/bin", "_leaders", lambda leaders: np.arange(len(leaders))),
    ],
    ids=["the base is in the difference", "no difference", "no leader"],
)
def test_a_fault_in_the_mutation_parts_it_from_scipy(strategy, method, fault, monkeypatch):
    sound = getattr(DifferentialEvolution, method)
    monkeypatch.setattr(DifferentialEvolution, method, lambda self: fault(sound(self)))
    assert decades_from_scipy(strategy, "sphere") > MOST_DECADES
