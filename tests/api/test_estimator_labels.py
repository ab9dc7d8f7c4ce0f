"""The estimator heeds what its data says about itself: dates, names, masks, padding and sequences."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter
from sklearn.model_selection import GroupKFold, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from evornn import RecurrentRegressor, UserError, load

RNG = np.random.default_rng(0)
DAYS = pd.date_range("2020-01-01", periods=200)
RAIN = pd.DataFrame({"rain": RNG.uniform(size=200)}, DAYS)
FLOW = pd.Series(lfilter([1], [1, -0.5], RAIN["rain"]), DAYS)
RUNS = [RNG.normal(size=(length, 1)) for length in RNG.integers(4, 12, 40)]
RUN_TARGETS = [lfilter([1], [1, -0.7], run[:, 0]) for run in RUNS]
PANEL = pd.concat(
    [pd.DataFrame(run, columns=["force"]) for run in RUNS], keys=range(40), names=["run", "step"]
)
PANEL_TARGETS = pd.Series(np.concatenate(RUN_TARGETS), PANEL.index)


def fitted(inputs, targets, **parameters):
    return RecurrentRegressor(trials=4, **parameters).fit(inputs, targets)


@pytest.fixture(scope="module")
def by_position():
    return fitted(RAIN.to_numpy(), FLOW.to_numpy()).predict(RAIN.to_numpy())


@pytest.fixture(scope="module")
def as_a_list():
    return fitted(RUNS, RUN_TARGETS).predict(RUNS)


@pytest.mark.parametrize(
    "targets", [FLOW[::-1], FLOW.sample(frac=1, random_state=0), FLOW.reset_index(drop=True)]
)
def test_targets_are_paired_by_date_where_they_have_dates(targets, by_position):
    assert np.array_equal(fitted(RAIN, targets).predict(RAIN), by_position)


def test_targets_on_some_of_the_dates_leave_the_others_unscored():
    with_gaps = FLOW.where(np.arange(200) % 3 == 0)
    assert np.array_equal(fitted(RAIN, FLOW[::3]).predict(RAIN), fitted(RAIN, with_gaps).predict(RAIN))


@pytest.mark.parametrize(
    "index",
    [
        DAYS,
        DAYS.to_period("D"),
        DAYS.strftime("%Y-%m-%d"),
        pd.RangeIndex(200, name="t"),
        pd.MultiIndex.from_product([range(200), ["north"]], names=["step", "site"]),
        pd.MultiIndex.from_arrays([DAYS.year, DAYS.month, DAYS.day], names=["year", "month", "day"]),
    ],
    ids=["dates", "periods", "text", "counted", "one site", "parts"],
)
def test_newest_first_is_run_oldest_first_and_answered_row_by_row(index, by_position):
    inputs, targets = RAIN.set_axis(index)[::-1], FLOW.set_axis(index)[::-1]
    assert np.array_equal(fitted(inputs, targets).predict(inputs), by_position[::-1])


def test_row_numbers_that_a_sort_left_behind_are_not_times(by_position):
    inputs, targets = (each.set_axis(range(200, 0, -1)) for each in (RAIN, FLOW))
    assert np.array_equal(fitted(inputs, targets).predict(inputs), by_position)


def test_named_targets_are_matched_by_name_even_after_loading(tmp_path):
    targets = pd.DataFrame({"flow": FLOW, "loss": -RAIN["rain"]})
    swapped = targets[["loss", "flow"]]
    fitted([RAIN, RAIN], [targets, swapped]).save(tmp_path / "model.json")
    model = load(tmp_path / "model.json")
    assert model.score(RAIN, swapped) == model.score(RAIN, targets) > 0.95
    with pytest.raises(UserError, match=r"the outputs are \['flow', 'loss'\]"):
        model.score(RAIN, targets.rename(columns={"loss": "gain"}))


def test_pandas_own_missing_value_is_not_scored():
    gappy = FLOW.where(np.arange(200) % 3 == 0)
    model = fitted(RAIN, gappy.astype("Float64").astype(object))
    assert np.array_equal(model.predict(RAIN), fitted(RAIN, gappy).predict(RAIN))


def test_weights_follow_their_dates():
    model, weights = fitted(RAIN, FLOW), pd.Series(np.arange(200.0), DAYS)
    assert model.score(RAIN, FLOW, weights[::-1]) == model.score(RAIN, FLOW, weights.to_numpy())
    assert model.score(RAIN, FLOW, weights) != model.score(RAIN, FLOW)


def test_a_frame_of_several_runs_is_split_by_its_first_level_in_any_order_of_rows(as_a_list):
    model = fitted(PANEL, PANEL_TARGETS)
    expected = pd.Series(np.concatenate(as_a_list), PANEL.index)
    assert np.array_equal(model.predict(PANEL), expected)
    interleaved = PANEL.sort_index(level="step")
    assert np.array_equal(model.predict(interleaved), expected[interleaved.index])


def test_scikit_learns_scorers_and_splitters_take_runs_of_unequal_length():
    groups = PANEL.index.get_level_values("run")
    pipeline = make_pipeline(StandardScaler(), RecurrentRegressor()).set_output(transform="pandas")
    scores = cross_val_score(pipeline, PANEL, PANEL_TARGETS, groups=groups, cv=GroupKFold(2), scoring="r2")
    assert scores.min() > 0.98


@pytest.mark.parametrize("masked", [False, True])
@pytest.mark.parametrize("in_front", [False, True])
def test_padding_is_left_out_and_predicted_as_nan(masked, in_front, as_a_list):
    def padded(arrays):
        widths = [(12 - len(each), 0) if in_front else (0, 12 - len(each)) for each in arrays]
        pairs = zip(arrays, widths, strict=True)
        return np.array([np.pad(each.ravel(), width, constant_values=np.nan) for each, width in pairs])

    inputs, targets = padded(RUNS)[:, :, None], padded(RUN_TARGETS)
    if masked:
        inputs, targets = (
            np.ma.array(np.nan_to_num(each), mask=np.isnan(each)) for each in (inputs, targets)
        )
    np.testing.assert_array_equal(fitted(inputs, targets).predict(inputs), padded(as_a_list))


@pytest.mark.parametrize(
    ("inputs", "targets", "message"),
    [
        (RAIN[:-7], FLOW[7:], "different indexes"),
        (RAIN.reset_index(drop=True)[:-1], FLOW.reset_index(drop=True)[1:], "different indexes"),
        (RAIN.sample(frac=1, random_state=0), FLOW, "not in time order"),
        (pd.concat([RAIN, RAIN]), np.zeros(400), "repeats 2020-01-01"),
        (pd.concat({"a": RAIN, "b": RAIN}).swaplevel(), np.zeros(400), "swaplevel"),
        (PANEL.swaplevel().sort_index(), np.zeros(len(PANEL)), "swaplevel"),
        (PANEL.rename_axis(["day", "hour"]), np.zeros(len(PANEL)), "swaplevel"),
        (RAIN.reset_index(names="day"), FLOW.to_numpy(), r"holds times.*set_index\('day'\)"),
        (RAIN.assign(day=DAYS.astype(str)), FLOW, r"holds times.*set_index\('day'\)"),
        (RAIN.assign(site="north"), FLOW, "'site' of X holds 'north'"),
        (np.ma.array(RAIN, mask=np.arange(200) == 9), FLOW, "masked in row 9, column 0"),
        (RAIN.shift(), FLOW, "NaN in row 0, where y has a target"),
        (PANEL.to_numpy(), PANEL_TARGETS, "X has no index"),
        (RAIN[::-1].to_numpy(), FLOW[::-1], "X has no index"),
    ],
)
def test_what_cannot_be_known_is_refused_with_its_cause(inputs, targets, message):
    with pytest.raises(UserError, match=message):
        fitted(inputs, targets)


def test_feedback_refuses_named_outputs_in_another_order():
    both = RAIN.assign(flow=FLOW)
    with pytest.raises(UserError, match="those of y, in order"):
        fitted(both, both[["flow", "rain"]].shift(-1), feedback=True)
