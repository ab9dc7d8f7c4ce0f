import numpy as np
import pytest

from evornn.baselines import linear_regression, persistence
from evornn.studies.saadat2017 import task

SERIES = np.sin(0.3 * np.arange(9000))
SIZES = {"training_steps": 3500, "washout": 500, "validation_steps": 500, "test_steps": 5000}
PLAIN = SIZES | {"embedding_delay": 6, "embedding_dimension": 4, "scaling": "none", "noise_level": 0.2}


def made(series=SERIES, validating=False, **settings):
    settings = task.Settings(**PLAIN | {"noise_on": "everything"} | settings)
    return task.make({"x": series}, "", settings, np.random.default_rng(0), validating)


def test_inputs_are_the_delays_of_section_6_and_the_target_is_the_next_value():
    examples = made(np.arange(9000.0), noise_level=0).examples
    assert (list(examples.inputs[0]), examples.targets[0], len(examples.targets)) == (
        [18, 12, 6, 0],
        19,
        3500,
    )


@pytest.mark.parametrize(("noise_on", "floor"), [("everything", 0.2**2 / 2), ("training", 0), ("inputs", 0)])
def test_the_noise_floor_is_the_variance_of_the_noise_on_the_scored_targets(noise_on, floor):
    oracle = made(noise_on=noise_on, oracle=True)
    assert oracle.score(persistence.fit(oracle.examples).model).metrics["mse_test"] == pytest.approx(
        floor, rel=0.06
    )


def test_linear_regression_predicts_a_clean_sine_exactly():
    clean = made(noise_level=0)
    assert clean.score(linear_regression.fit(clean.examples).model).metrics["mse_test"] < 1e-20


@pytest.mark.parametrize("scaling", ["unit_range", "standardised"])
def test_training_and_tuning_never_see_the_test_span(scaling):
    changed = np.where(np.arange(9000) < 3519, SERIES, 50)
    np.testing.assert_array_equal(
        *(made(each, scaling=scaling).examples.targets for each in (SERIES, changed))
    )
    model = persistence.fit(None).model
    first, second = (made(each, True, scaling=scaling).score(model).metrics for each in (SERIES, changed))
    assert first == second
