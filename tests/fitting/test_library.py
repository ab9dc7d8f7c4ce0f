"""The library on a task of its own, with no study."""

import subprocess
import sys

import numpy as np
import pytest

from evornn.contracts import Ports, Score
from evornn.errors import UserError
from evornn.fitting.by_name import method_of
from evornn.fitting.train import Seed, train
from evornn.fitting.tune import best_first, tune
from evornn.tasks.scaling import Scaling


class Steering:
    """A task with no examples: the network's output moves a point, which should come to rest at 1."""

    ports, loss, longest_sequence = Ports(1), "reward", 8

    def objective(self, network):
        self._network = network
        return self

    def evaluate(self, population, losses):
        losses[:] = [self.score(self._network.model(weights)).loss for weights in population]

    def validation_objective(self, network):
        return None

    def operations(self, network):
        return network.size * self.longest_sequence

    def model(self, network, weights):
        return network.model(weights)

    def score(self, model):
        state, place = model.rest(), 0.0
        for _ in range(self.longest_sequence):
            place += model.step(state, np.array([1 - place]))
        return Score(abs(1 - place))


def test_a_search_is_tuned_and_trained_on_a_task_that_has_no_examples():
    _, method = method_of("elman", "elitist", trainer_settings={"budget": 150})
    best = best_first(method, tune(method, Steering(), 3, Seed.of(0)))[0]
    assert not best.ranges
    assert Steering().score(train(best, Steering(), Seed.of(0)).model).loss < 0.01
    with pytest.raises(UserError, match="Use a search"):
        train(method_of("elman", "rtrl")[1], Steering(), Seed.of(0))


def test_the_trials_of_one_job_are_those_of_the_whole_search():
    _, method = method_of("elman", "elitist", trainer_settings={"budget": 9})
    whole, part = (list(tune(method, Steering(), 4, Seed.of(1), only)) for only in (None, range(2, 4)))
    assert [(each.values, each.score.loss) for each in part] == [
        (each.values, each.score.loss) for each in whole[2:]
    ]


def test_a_constant_whose_mean_is_rounded_keeps_a_spread_of_one():
    values = np.full(3, 0.1)
    assert values.std() > 0
    assert Scaling.standard(values).spread == 1


def test_fitting_saving_and_loading_import_nothing_of_a_study_the_report_or_the_workflow(tmp_path):
    code = """
import sys, numpy, evornn
wave = numpy.sin(numpy.arange(60))
small = {"trials": 1, "trainer_settings": {"budget": 20}}
evornn.fit(wave, "lstm", "cma_es", **small).save("model.json")
evornn.load("model.json")
assert "sklearn" not in sys.modules
evornn.RecurrentRegressor("lstm", "cma_es", **small).fit(wave[:, None], wave).save("model.json")
evornn.load("model.json")
print(*{name.split(".")[1] for name in sys.modules if name.startswith("evornn.")}, *sys.modules)
"""
    loaded = set(subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True).split())
    assert "fitting" in loaded
    above = {"declarations", "experiment", "pages", "records", "reference", "report", "studies", "snakemake"}
    assert not loaded & above
