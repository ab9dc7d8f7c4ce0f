import numpy as np
import pytest

from evornn.baselines import drift, linear_trend, persistence
from evornn.contracts import Examples

LINE = 3 + 2.0 * np.arange(10)


@pytest.mark.parametrize(
    ("baseline", "fitted", "forecast"),
    [
        (drift, LINE[1:7], LINE[7:]),
        (linear_trend, LINE[1:7], LINE[7:]),
        (persistence, LINE[:6], [LINE[6]] * 3),
    ],
)
def test_on_a_straight_line(baseline, fitted, forecast):
    model = baseline.fit(Examples(LINE[:6, None], LINE[1:7])).model
    np.testing.assert_allclose(model.predict(LINE[:6, None]), fitted)
    np.testing.assert_allclose(model.generate(LINE[:7, None], 3), forecast)
