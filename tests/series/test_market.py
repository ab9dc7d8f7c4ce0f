import numpy as np
import pandas as pd
import pytest
from workflows import ROOT

from evornn.errors import UserError
from evornn.fitting.validation import validated
from evornn.series import minute_prices, realised_variance

FTSE = ROOT.parent / "shared/data/real/ftse_realised_variance.csv"
LONDON = {"time_zone": "Europe/London", "hours": "08:00-16:30"}
STAMPS = {
    "UTC": lambda times: times.tz_localize(None),
    "offsets": lambda times: times.tz_convert("Europe/Berlin"),
    "Unix": lambda times: (times - pd.Timestamp(0, tz="UTC")) // pd.Timedelta(seconds=1),
    "New York": lambda times: times.tz_convert("America/New_York").tz_localize(None),
}


def generate(source, file, **settings):
    return source.generate(validated(source.Settings, {"file": str(file)} | settings, "series"))


def write_quotes(folder, stamp="UTC"):
    """Round the clock, across the start of summer time. Returns in London's nth half-hour are n / 10,000."""
    times = pd.date_range("2024-03-29", "2024-04-03", freq="min", inclusive="left", tz="UTC")
    local = times.hour * 60 + times.minute + 60 * (times >= "2024-03-31 01:00Z")
    sizes = np.where((local >= 480) & (local < 990), ((local - 480) // 30 + 1) / 1e4, 0.05)
    prices = 100 * np.exp(np.append(0, (sizes * (-1) ** np.arange(len(times))).cumsum()[:-1]))
    for month, name in ((3, "9.csv"), (4, "10.csv")):  # the names sort against time
        own = times.month == month
        pd.DataFrame({"time": STAMPS[stamp](times[own]), "close": prices[own]}).to_csv(
            folder / name, index=False
        )
    return folder / "*.csv"


@pytest.mark.parametrize("stamp", STAMPS)
def test_monthly_files_give_the_markets_half_hours_on_both_sides_of_summer_time(tmp_path, stamp):
    zone = {} if stamp == "UTC" else {"file_time_zone": "America/New_York"}  # a stated zone wins over it
    columns = generate(minute_prices, write_quotes(tmp_path, stamp), **LONDON, **zone)
    assert list(columns["slot"]) == 5 * [*range(17)]
    np.testing.assert_allclose(columns["variance"], 30 * ((columns["slot"] + 1) / 1e4) ** 2)


def test_stretches_are_counted_from_the_open(tmp_path):
    columns = generate(minute_prices, write_quotes(tmp_path), **LONDON | {"hours": "8:15-16:15"})
    np.testing.assert_allclose(columns["variance"], 5 * [15e-8 * (n**2 + (n + 1) ** 2) for n in range(1, 17)])


def test_files_may_overlap_but_not_disagree(tmp_path):
    pattern = write_quotes(tmp_path)
    (tmp_path / "copy.csv").write_text((tmp_path / "9.csv").read_text())
    assert len(generate(minute_prices, pattern, **LONDON)["slot"]) == 85
    (tmp_path / "copy.csv").write_text("time,close\n2024-03-29 09:00:00,1.5\n2024-03-29 09:01:00,2.5\n")
    with pytest.raises(UserError, match=r"9\.csv and .*copy\.csv give different values for 2024-03-29 09:00"):
        generate(minute_prices, pattern, **LONDON)


def test_the_hour_that_repeats_in_autumn_is_counted_once(tmp_path):
    times = pd.date_range("2024-10-26", "2024-10-28", freq="30min", inclusive="left")
    pd.Series(np.arange(1.5, 97), times, name="rv").to_csv(file := tmp_path / "rv.csv")
    columns = generate(realised_variance, file, time_zone="Europe/London")
    assert list(columns["slot"]) == [*range(2, 48), *range(48)]


@pytest.mark.parametrize("keeps_offsets", [False, True])
def test_in_the_markets_own_time_the_repeated_hour_is_counted_once(tmp_path, keeps_offsets):
    times = pd.date_range("2024-10-26", "2024-10-28", freq="30min", inclusive="left", tz="Europe/London")
    variances = pd.Series(np.arange(1.5, 99), times if keeps_offsets else times.tz_localize(None), name="rv")
    variances.to_csv(file := tmp_path / "rv.csv")
    columns = generate(realised_variance, file)
    assert list(columns["variance"]) == list(np.delete(variances.to_numpy(), [52, 53]))


def test_intraday_variances_take_their_slots_from_the_local_time(tmp_path):
    times = pd.date_range("2024-03-28", periods=6 * 48, freq="30min")
    local = times.hour * 2 + times.minute // 30 + 2 * (times >= "2024-03-31 01:00")
    variances = pd.Series(local * 1e-6, times, name="rv")
    variances.iloc[[17, 18]] = np.nan, 0
    variances.to_csv(file := tmp_path / "rv [1].csv")
    columns = generate(realised_variance, file, **LONDON)
    assert list(columns["slot"]) == [0, *range(3, 17), *5 * [*range(17)]]
    np.testing.assert_allclose(columns["variance"], (columns["slot"] + 16) * 1e-6)


@pytest.mark.skipif(not FTSE.exists(), reason="../shared/data is absent")
def test_the_ftses_daily_variances_are_read_to_the_last_bit():
    columns = generate(realised_variance, FTSE)
    assert columns["variance"].tolist() == np.loadtxt(FTSE, delimiter=",", skiprows=1, usecols=1).tolist()
    assert not columns["slot"].any()


DAYS = pd.bdate_range("2020-01-01", periods=80)
VALUES = np.linspace(1e-4, 2e-4, 80)


@pytest.mark.parametrize(
    ("times", "values", "settings", "message"),
    [
        (DAYS, VALUES, {"file": "none/*.csv"}, "no such file"),
        (DAYS, VALUES, {"file": "."}, "it is a folder"),
        (DAYS, VALUES, {"time_zone": "London"}, "such as Europe/London"),
        (DAYS, VALUES, {"file_time_zone": "Asia/Tokyo"}, "needs time_zone"),
        (DAYS, VALUES, {"hours": "16:30-08:00"}, "a later close"),
        (DAYS, VALUES, {"hours": [480, 990]}, "such as 08:00-16:30"),
        (DAYS, VALUES, {"hours": "08:00-16:30"}, "nothing within the hours"),
        (DAYS, np.log(VALUES), {}, "2020-01-01 00:00:00 is -9.21034; .* cannot be negative"),
        (DAYS, VALUES * (DAYS.month == 1), {}, "has 23 variances above zero"),
        (DAYS, 0.5, {}, "all its variances are equal"),
        (range(80), VALUES, {}, "needs a date or a time"),
        (pd.date_range("2020", periods=80, freq="W"), VALUES, {}, "every 7 days"),
        (pd.date_range("2020", periods=80, freq="421min"), VALUES, {}, "80 different times of day"),
        (
            [f"{DAYS[0]}Z", *map(str, DAYS[1:])],
            VALUES,
            {"time_zone": "UTC"},
            "line 3: .* states no time zone",
        ),
    ],
)
def test_bad_input_gets_one_line(tmp_path, times, values, settings, message):
    pd.Series(values, times, name="rv").to_csv(file := tmp_path / "rv.csv")
    with pytest.raises(UserError, match=message) as refusal:
        generate(realised_variance, **{"file": file} | settings)
    assert "\n" not in str(refusal.value)
