"""One catalogue serves the arena, compare and the API."""

import json
import os
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import yaml
from workflows import EXAMPLES, ROOT, designs

import evornn
from evornn.declarations import load_study
from evornn.experiment import comparison
from evornn.experiment.config import StudyConfig
from evornn.experiment.design import Design
from evornn.experiment.runner import runners
from evornn.experiment.trials import Trials
from evornn.fitting.tune import ranking
from evornn.series import files
from evornn.studies.compare.entries import Entry

STEPS = np.arange(80)
WAVE = 10 + 0.05 * STEPS + np.sin(np.pi * STEPS / 2) + 0.1 * np.random.default_rng(0).normal(size=80)
WAVE[[9, 55]] = np.nan
ASKED = {"horizon": 3, "season": 4, "seeds": 3}
LAYER = comparison.compared_layer()


@pytest.fixture
def small_budgets(monkeypatch):
    layer = comparison.compared_layer()
    for method in layer["methods"].values():
        method |= {"budget": 400, "trials": 3} if "budget" in method else {}
    monkeypatch.setattr(comparison, "compared_layer", lambda: json.loads(json.dumps(layer)))


def forecast_of_compare(method, folder, optimisers):
    """What the jobs do, and then what the advice makes of their predictions."""
    config = comparison.comparison_config(len(WAVE), 1, ASKED, optimisers)
    design = Design(load_study("compare"), StudyConfig(**config))
    written = next(each.dump() for each in design.conditions if each.method == method)
    (file := folder / "series.csv").write_text(files.to_csv({"value": WAVE}))
    (runner,) = runners([written], [file], "")
    condition = runner.condition
    trials = Trials(
        record for search in condition.used_searches for record in runner.trials(search, range(99))
    )
    records = [
        runner.run(trials.setup(condition, "series", seed), "series", seed) for seed in condition.seeds
    ]
    predictions = np.reshape([record.predictions for record in records], (len(records), -1, 3))
    return condition.network, Entry(condition.network, method, WAVE, predictions).forecast


def saved_and_loaded(model, folder):
    model.save(folder / "model.json")
    return evornn.load(folder / "model.json")


@pytest.mark.usefixtures("small_budgets")
@pytest.mark.parametrize("method", [*LAYER["methods"], "hill_climber"])
def test_each_method_that_compare_can_advise_gives_the_same_forecast_in_python(method, tmp_path):
    own = {"hill_climber": str(EXAMPLES / "hill_climber.py")}
    network, expected = forecast_of_compare(method, tmp_path, own)
    model = evornn.fit_as_compared(WAVE, network, own.get(method, method), **ASKED)
    for each in (model, saved_and_loaded(model, tmp_path)):
        np.testing.assert_array_equal(each.forecast(3), expected)


@pytest.mark.parametrize("method", LAYER["methods"])
def test_fit_takes_each_method_that_compare_can_advise_by_its_name(method, tmp_path):
    settings = {"budget": 400} if "budget" in LAYER["methods"][method] else {}
    series = pd.Series(WAVE, pd.period_range("2001Q1", periods=80, freq="Q"))
    model = evornn.fit(series, method, trials=1, trainer_settings=settings)
    assert model.settings["trainer"] == method
    for each in (saved_and_loaded(model, tmp_path), evornn.fit(series, **model.settings)):
        assert each.forecast(5).equals(model.forecast(5))


def test_baselines_forecast_as_their_definitions_say():
    assert list(evornn.fit(WAVE, "seasonal_persistence", season=4).forecast(4)) == pytest.approx(WAVE[-4:])
    assert evornn.fit(WAVE, trainer="drift").forecast(1)[0] == pytest.approx(
        WAVE[-1] + (WAVE[-1] - WAVE[0]) / 79
    )
    with pytest.raises(evornn.UserError, match="history must begin with"):
        evornn.fit(WAVE, "ets", season=4).forecast(1, history=WAVE[1:])


def test_the_winner_has_the_fewest_diverged_runs_and_then_the_least_error():
    assert ranking({0: [1e-9, np.inf], 1: [1.0, 100.0], 2: [20.0, 20.0]}) == [1, 2, 0]
    assert ranking({0: [np.nan], 1: [-1.0], 2: [-2.0], 3: [0.5]}) == [2, 1, 3, 0]


def pairs(study, **changes):
    conditions = designs("full", **{study: changes})[study].conditions
    return lambda method: {
        (each.experiment, each.protocol.base, each.network) for each in conditions if each.method == method
    }


def test_a_method_names_the_networks_that_it_suits_or_those_that_it_does_not():
    where = pairs("arena", methods={"chc": {"suits": ["fru"]}, "rls": {"networks": {"esn": None}}})
    assert (where("chc"), where("rls")) == ({("main", "fair", "fru")}, set())
    with pytest.raises(evornn.UserError, match=r"arena.methods.rls.suits is 'lstm'; it must be among esn"):
        pairs("arena", methods={"rls": {"suits": ["lstm"]}})


@pytest.mark.parametrize("model", ["random_search", "ridge"])
def test_a_method_joins_where_its_model_runs(model):
    where = pairs("saadat2017", methods={"mine": {"like": model}})
    assert where("mine") == where(model) != set()


NETWORK = """
from evornn.networks.elman import Settings, build, workload
"""
OPTIMISER = """
from evornn.contracts import Section

class Settings(Section):
    count: int = 8

class Darts:
    def __init__(self, problem, settings, rng):
        self.draw = lambda: rng.uniform(*problem.bounds, (settings.count, problem.dimension))

    def ask(self):
        return self.draw()

    def tell(self, losses):
        pass
"""
USE = """
import evornn, numpy
from evornn.experiment.config import Config
from evornn.experiment.cost import cost_of_runs
from evornn.experiment.design import Design
from evornn.location import WORKFLOW
from evornn.declarations import load_study
from evornn.report.tables import names

arena = Design(load_study("arena"), Config(WORKFLOW, {}).studies("full")["arena"])
(new,) = [each for each in arena.conditions if (each.network, each.method) == ("jordan", "darts")]
assert cost_of_runs(new.setup, 100, 1).seconds > 0
for fit in (evornn.fit, evornn.fit_as_compared):
    print(fit(numpy.sin(numpy.arange(50)), "jordan", "darts"))
print(names.network("jordan"), names.method(arena.study, "darts"))
"""


def test_a_new_network_and_a_new_optimiser_are_each_one_file_and_one_entry(tmp_path):
    package = tmp_path / "src/evornn"
    shutil.copytree(ROOT / "src/evornn", package)
    for name in ("config.yaml", "workflow"):
        (tmp_path / name).symlink_to(ROOT / name)
    (package / "networks/jordan.py").write_text(NETWORK)
    (package / "optimisers/darts.py").write_text(OPTIMISER)
    catalogue = yaml.safe_load((file := package / "fitting/catalogue.yaml").read_text())
    entry = {"meaning": "a novelty", "compare": {}}
    catalogue["networks"]["jordan"] = entry | {
        "label": "Jordan",
        "title": "Jordan",
        "settings": {"hidden": 2},
    }
    settings = {"like": "random_search", "budget": 50, "optimiser": {"name": "darts"}}
    catalogue["methods"]["darts"] = entry | {"label": "Darts", "colour": "#123456", "settings": settings}
    file.write_text(yaml.safe_dump(catalogue, sort_keys=False))
    environment = os.environ | {"PYTHONPATH": str(package.parent)}
    printed = subprocess.check_output([sys.executable, "-c", USE], env=environment, text=True)
    assert printed.splitlines() == ["<evornn.Model: jordan, trained by darts>"] * 2 + ["Jordan Darts"]
