import hashlib

import numpy as np
import pytest

from evornn.errors import UserError
from evornn.series import files, lorenz, mackey_glass, rossler
from evornn.series.runge_kutta import fourth_order, second_order_with_delay
from evornn.studies.saadat2017 import integrators


def test_rk4_error_falls_sixteenfold_when_the_step_halves():
    coarse, fine = (fourth_order(lambda x, v: (v, -x), (1, 0), 2 / n, n)[-1, 0] - np.cos(2) for n in (40, 80))
    assert coarse / fine == pytest.approx(16, rel=0.05)


def test_delayed_rk2_error_falls_fourfold_when_the_step_halves():
    # x' = -x(t - 1) from a history of 1 is a polynomial on each unit, and x(4) = 5/24.
    coarse, fine = (
        second_order_with_delay(lambda _, x: -x, 1.0, n, 1 / n, 4 * n)[-1] - 5 / 24 for n in (20, 40)
    )
    assert coarse / fine == pytest.approx(4, rel=0.05)


def test_each_series_shows_its_order_and_agrees_with_scipy():
    checks = integrators.checks(None)
    assert len(checks) == 7
    assert checks[~checks["passed"]].to_dict("records") == []


def test_lorenz_as_printed_settles_to_its_fixed_point():
    series = lorenz.generate(lorenz.Settings(length=4050, step=0.02, start=(12, 2, 9), c=4))
    assert (abs(series["x"][-1]), series["z"][-1]) == pytest.approx((np.sqrt(4 * 27), 27), abs=0.05)


@pytest.mark.parametrize(
    ("module", "settings", "checksum"),
    [
        (mackey_glass, {"sample_every": 10}, "dc5df0e8ced39145"),
        (lorenz, {"step": 0.02, "start": (12, 2, 9)}, "3a40d14967b5fc7c"),
        (rossler, {"step": 0.01, "start": (1, 1, 1), "transient": 10_000}, "869d140c36ea3fe9"),
    ],
)
def test_a_series_is_the_same_to_the_last_bit_on_every_machine(module, settings, checksum):
    text = files.to_csv(module.generate(module.Settings(length=4000, **settings)))
    assert hashlib.sha256(text.encode()).hexdigest()[:16] == checksum


def test_a_step_that_overflows_is_named():
    with pytest.raises(UserError, match=r"step of 1\.0"):
        lorenz.generate(lorenz.Settings(length=100, step=1, start=(12, 2, 9)))
