from pathlib import Path

import numpy as np
import pytest
import yaml
from numba.extending import is_jitted

from evornn.fitting.component import Component
from evornn.kernels import elementary, random
from evornn.optimisers import generational_ga, mixed_ga, steady_state_ga
from evornn.optimisers.choice import OptimiserChoice
from evornn.optimisers.contract import Problem
from evornn.optimisers.driver import minimise
from evornn.optimisers.genetic import generations, operators, steady_state
from evornn.studies.delgado2006 import controls
from evornn.training import search

CONFIG = yaml.safe_load((Path(__file__).parents[3] / "config.yaml").read_text())["delgado2006"]
GAS = ["gga", "sga", "mga", "clearing", "chc"]
BATCHES, RETURNED = "batches of candidates that differ", "returned solutions that differ"
SHARE = "median loss over random search's"


def failures(method, rng, runs=1, **changes):
    control = controls.Transcription(**CONFIG["controls"]["transcription"] | changes)
    settings = {name: value for name, value in CONFIG["methods"][method].items() if name != "trainer"}
    checks = controls.check_transcription(search.Settings(**settings), control, runs, rng)
    assert len(checks) == 2
    return [check.measure for check in checks if not check.passed]


def outcomes(optimiser, rng, **sphere):
    given = CONFIG["controls"] | {"runs": 1, "sphere": CONFIG["controls"]["sphere"] | sphere}
    trainer = Component.load(search, {"budget": 1, "bound": 5.0, "optimiser": optimiser})
    return {check.measure: check.passed for check in controls.check(trainer, controls.Settings(**given), rng)}


@pytest.fixture
def plant(monkeypatch):
    """Gives every GA other settings than it was asked for, or tampers with it once it is made."""
    create = OptimiserChoice.create

    def planted(tamper=lambda optimiser: None, **settings):
        def faulty(choice, problem, rng):
            optimiser = create(OptimiserChoice(**choice.model_dump() | settings), problem, rng)
            tamper(optimiser)
            return optimiser

        monkeypatch.setattr(OptimiserChoice, "create", faulty)

    return planted


@pytest.fixture
def interpreted(monkeypatch):
    """Runs the kernels of GGA, SGA and MGA as Python, so that an operator can be swapped."""
    states = generational_ga.GenerationalState, steady_state_ga.SteadyStateState, mixed_ga.MixedState
    for owner in (elementary, random, operators, generations, steady_state, *states):
        for name, member in list(vars(owner).items()):
            if is_jitted(member):
                monkeypatch.setattr(owner, name, member.py_func)
    with np.errstate(over="ignore"):
        yield


@pytest.mark.parametrize("method", GAS)
def test_each_ga_passes_its_control(method, rng):
    assert outcomes(CONFIG["methods"][method]["optimiser"], rng) == {
        SHARE: True,
        BATCHES: True,
        RETURNED: True,
    }


@pytest.mark.parametrize(
    ("method", "fault"),
    [
        *((method, {"blend_alpha": 0.499}) for method in GAS),
        *(
            (method, {"elite": elite}) for method in GAS for elite in (0, 1)
        ),  # in CHC, only a restart shows it
        ("gga", {"crossover_probability": 0.79}),
        ("gga", {"mutation_step": 0.05}),
        ("sga", {"mutation_probability": 0.079}),
        ("sga", {"replace": "worst"}),
        ("mga", {"survivors": "best"}),
        ("mga", {"survivors": "offspring"}),
        ("clearing", {"niche_radius": 0.34}),
        ("clearing", {"niche_capacity": 2}),
        ("chc", {"threshold_decrement": 0.099}),
    ],
    ids=str,
)
def test_a_wrong_setting_fails_the_control(method, fault, plant, rng):
    plant(**fault)
    assert BATCHES in failures(method, rng)


@pytest.mark.usefixtures("interpreted")
@pytest.mark.parametrize("method", ["gga", "sga", "mga"])
def test_a_tournament_won_by_the_worse_fails_the_control(method, monkeypatch, rng):
    assert failures(method, rng, budget=150) == []
    tournament = operators.tournament
    monkeypatch.setattr(
        operators,
        "tournament",
        lambda pool, eligible: tournament(pool._replace(losses=-pool.losses), eligible),
    )
    assert BATCHES in failures(method, rng, budget=150)


def test_chc_without_restarts_fails_the_control(plant, rng):
    def never_restart(optimiser):
        tell = optimiser.tell

        def tell_and_raise_the_threshold(losses):
            tell(losses)
            optimiser.state.stalls[0] %= 10

        optimiser.tell = tell_and_raise_the_threshold

    plant(never_restart)
    assert BATCHES in failures("chc", rng)


def test_mga_returning_the_best_ever_evaluated_fails_the_control(plant, rng):
    plant(lambda optimiser: setattr(optimiser, "entrants", None))
    assert failures("mga", rng, runs=CONFIG["controls"]["runs"]) == [RETURNED]


@pytest.mark.parametrize("survivors", ["offspring", "best"])
def test_mga_returns_the_best_member_of_its_last_population(survivors, rng):
    class Sphere:
        def evaluate(self, population, losses):
            losses[:] = np.square(population - 1).sum(axis=1)

    problem = Problem(10, (-5.0, 5.0), np.zeros(10), budget=50 + 4 * 500)
    for _ in range(20):
        optimiser = mixed_ga.MixedGA(problem, mixed_ga.Settings(survivors=survivors), rng)
        result, pool = minimise(optimiser, Sphere(), problem), optimiser.state.steady.pool
        np.testing.assert_array_equal(result.best, pool.members[pool.losses.argmin()])
        assert result.loss == pool.losses.min()


def test_a_search_without_a_transcription_is_only_compared_with_random_search(tmp_path, rng):
    (tmp_path / "idle.py").write_text(
        "class Idle:\n"
        "    def __init__(self, problem, settings, rng): self.start = problem.start\n"
        "    def ask(self): return [self.start] * 100\n"
        "    def tell(self, losses): pass\n"
    )
    assert outcomes({"file": str(tmp_path / "idle.py")}, rng) == {SHARE: False}
    assert list(outcomes({"name": "generational_ga", "mutation": "redraw"}, rng)) == [SHARE]


def test_a_limit_on_the_spheres_loss_is_checked_where_it_is_given(rng):
    assert outcomes({"name": "chc"}, rng, loss=1e-30)["median loss"] is False
