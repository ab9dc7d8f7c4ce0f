import numpy as np
import pytest
import simulate_advice
from scipy import stats
from workflows import ROOT

import evornn
from evornn.api.compared import tuned_setup
from evornn.cli.file_options import read_file
from evornn.cli.main import parse
from evornn.declarations import load_study
from evornn.experiment.comparison import comparison_config
from evornn.experiment.config import StudyConfig
from evornn.experiment.design import Design
from evornn.experiment.runner import Runner
from evornn.statistics.forecasts import interval_of_mean_square, p_of_lower_error
from evornn.studies.compare import advice
from evornn.studies.compare.band import band
from evornn.studies.compare.entries import Entry

DATA = ROOT.parent / "shared/data"
NEEDS_DATA = pytest.mark.skipif(not DATA.exists(), reason="the real series are not part of the project")


def entry_of(condition, values):
    runner = Runner(condition, {"value": values})
    setup = tuned_setup(runner)
    predictions = [runner.run(setup, "series", seed).predictions for seed in condition.seeds]
    shape = len(predictions), -1, setup.task.settings.horizon
    return Entry(condition.network, condition.method, values, np.reshape(predictions, shape))


def entries(values, methods, season=1, seeds=1):
    config = comparison_config(len(values), season, {"horizon": None, "season": None, "seeds": seeds}, {})
    conditions = Design(load_study("compare"), StudyConfig(**config)).conditions
    return [entry_of(each, values) for each in conditions if each.method in methods]


@pytest.mark.parametrize(
    ("length", "horizon", "kind", "gain"),
    [
        (100, 1, "heavy tails", 10),
        (100, 10, "random walk", 100),
        (240, 1, "calm spells", 2),
        (240, 12, "random walk", 10),
        (240, 12, "white noise", 2),
        (1000, 10, "random walk", 2),
    ],
)
def test_the_advice_holds_its_level_and_has_power(length, horizon, kind, gain):
    count = 120
    rates = simulate_advice.rates(length, horizon, kind, count, (gain,))
    most = stats.binom.ppf(0.99, count, 0.05) / count
    assert max(rates["one test rejects"], rates["advises an equal"]) <= most
    assert 0 < 1 - rates["band holds"] <= most
    assert 1 - rates["interval holds"] <= most
    assert rates[f"finds 1/{gain}"] > 0.85


def test_on_independent_errors_the_statistics_are_the_textbooks(rng):
    errors = rng.choice([-1.0, 1.0], (200, 1)) * rng.uniform(0.5, 1.5, (200, 1))
    expected = np.sum(errors**2) / stats.chi2.ppf([0.975, 0.025], 200)
    assert interval_of_mean_square(errors, 0) == pytest.approx(expected, rel=0.03)
    ratios = []
    for errors, noise in rng.normal(size=(30, 2, 200, 1)):
        rival = errors + 0.6 * noise
        pitman = stats.pearsonr((rival + errors)[:, 0], (rival - errors)[:, 0], alternative="greater")
        ratios.append(stats.norm.isf(p_of_lower_error(errors, rival, 0)) / stats.norm.isf(pitman.pvalue))
    assert 0.9 < np.median(ratios) < 1.01


@pytest.mark.parametrize(("length", "is_too_short"), [(100, True), (1000, False)])
def test_it_says_when_the_series_is_too_short_to_tell(length, is_too_short, rng):
    world = simulate_advice.World(length, 10, "random walk", rng)
    errors = world.errors()
    said = advice.sentences([world.entry(errors, "none"), *[world.entry(errors)] * 17], lambda _: "ETS")
    assert said[0] == "Use ETS. No network forecast this series clearly better."
    assert ("too short to tell" in said[-1]) == is_too_short


def test_a_network_that_diverged_or_that_another_baseline_matches_is_not_advised(rng):
    world = simulate_advice.World(1000, 10, "white noise", rng)
    errors = world.errors()
    usual, good, failed = world.entry(errors, "none"), world.entry(errors / 9), world.entry(errors / 9)
    failed.predictions[0, -1, -1] = np.nan
    drift = Entry("none", "drift", good.values, good.predictions)
    assert advice.choice([usual, good])[0] is good
    assert advice.choice([usual, failed])[0] is usual
    assert advice.choice([usual, good, drift])[0] is drift


@pytest.mark.parametrize("walks", [False, True])
def test_white_noise_and_a_random_walk_get_no_network(walks, rng):
    values = rng.normal(size=240).cumsum() if walks else rng.normal(size=240)
    assert advice.choice(entries(values, ["rls", "combination", "constant", "persistence"]))[0].is_baseline


@NEEDS_DATA
def test_the_laser_gets_a_network():
    values = np.loadtxt(DATA / "real/santa_fe_laser.txt")[:1000]
    assert advice.choice(entries(values, ["adam", "combination", "autoregression"]))[0].method == "adam"


@NEEDS_DATA
def test_no_seed_of_evolino_runs_away_on_consumer_prices():
    values = read_file(parse(["inspect", str(DATA / "downloads/ine_cpi_monthly.csv")])).values[:-12]
    evolino, persistence = entries(values, ["evolino", "persistence"], season=12, seeds=5)
    assert evolino.mse < persistence.mse


def test_the_forecast_learns_the_test_span_and_the_test_does_not():
    (entry,) = entries(np.r_[np.tile([1.0, 3.0], 40), np.full(20, 12.0)], ["constant"])
    assert entry.tested == pytest.approx(np.full((11, 10), 159 / 79))
    assert entry.forecast == pytest.approx([399 / 99] * 10)


def test_the_band_of_counts_has_whole_ends_from_zero_up_and_holds_them(rng):
    counts = (rng.random(2096) < 0.3) * rng.poisson(4, 2096) * 1.0
    low, high = band(*entries(counts[:96], ["combination"]))
    assert (low == 0).all()
    assert (high % 1 == 0).all()
    assert 0.92 < np.mean(counts[96:, None] <= high) < 0.999


def test_only_a_series_that_has_been_negative_is_forecast_to_be():
    falling = np.linspace(50, 1, 50)
    assert list(evornn.fit_as_compared(falling, "drift").forecast(3)) == pytest.approx([0, 0, 0])
    assert list(evornn.fit_as_compared(falling - 2, "drift").forecast(3)) == pytest.approx([-2, -3, -4])


def test_it_names_a_first_rank_that_it_does_not_advise(rng):
    world = simulate_advice.World(100, 10, "random walk", rng)
    usual, other = world.entry(world.errors(), "none"), world.entry(world.errors())
    lucky = Entry("none", "drift", other.values, other.predictions * 0.9 * np.sqrt(usual.mse / other.mse))
    said = advice.sentences([lucky, usual], str)
    assert said[0] == "Use combination. No network was run."
    assert said[2].startswith(f"The least was {0.9 * np.sqrt(usual.mse):.3g}, for drift, but")


def test_rounding_does_not_open_the_band_of_an_exact_forecast():
    low, high = band(*entries(np.resize([1.0, 5, 2, 8], 48), ["combination"], season=4))
    assert list(low) == list(high) == [1, 5, 2, 8]
