"""A job's time and memory, estimated from its arithmetic, to split the jobs and size cluster requests."""

from dataclasses import dataclass

from evornn.experiment.setup import Setup
from evornn.fitting.component import Component
from evornn.fitting.memory import working_megabytes
from evornn.fitting.method import Method

# These lie between the times of an AVX2 core and those of an AVX-512 core, which is about twice as fast.
# tests/reference holds the estimates to the reference runs' seconds.
_WEIGHT, _ACTIVATION, _GENE, _TURN, _RUN = 3e-11, 3.2e-10, 5.5e-9, 2e-5, 2e-3
_MINIBATCH_GENE, _MINIBATCH_CANDIDATE = 1.8e-8, 2e-6  # drawing and ranking, where a pass is short
# The shares of the time that are left where a pass stops early, a run stops early, or less is computed.
_HOPELESS_PASSES, _PATIENCE, _SOLVED, _SHORT_VALIDATION, _GRAM = 0.65, 0.55, 0.2, 0.8, 0.2
_GOOD_ENOUGH = 0.6
_SIMULATED = {"search": 3e-8, "ppo": 2e-6, "through_simulator": 1e-6}  # for each step of the budget
_BASE_MEGABYTES = 1000
_IDLE_LANES = {"harmony_search": 8, "steady_state_ga": 4, "mixed_ga": 2}
_POSITIONS = [(place + 0.5) / 4 for place in range(4)]


@dataclass(frozen=True)
class Cost:
    seconds: float = 0.0
    """Expected."""
    most_seconds: float = 0.0
    """If tuning picks the dearest settings."""
    megabytes: int = _BASE_MEGABYTES
    runs: int = 0

    def __add__(self, other: "Cost") -> "Cost":
        """The cost of one after the other."""
        seconds = self.seconds + other.seconds, self.most_seconds + other.most_seconds
        return Cost(*seconds, max(self.megabytes, other.megabytes), self.runs + other.runs)

    @property
    def minutes_to_request(self) -> int:
        """With room for a slower core and for compiling."""
        return int(5 + self.most_seconds * 3 // 60)


def cost_of_runs(setup: Setup, length: int, runs: int) -> Cost:
    setups = [setup.at(position) for position in _POSITIONS] if setup.ranges else [setup]
    task = setups[-1].task.settings
    steps = task.steps_learnt(length)
    if getattr(task, "is_rewarded", False):
        seconds = [_RUN + _seconds_of_episodes(setup.method.trainer, task)]
        share_until_solved = _SOLVED
    else:
        seconds = [_RUN + _seconds(each.method, steps) for each in setups]
        share_until_solved = _GOOD_ENOUGH if getattr(task, "good_enough", 0) else 1.0
    expected = sum(seconds) / len(seconds) * share_until_solved
    megabytes = _BASE_MEGABYTES + max(working_megabytes(each.method, steps) for each in setups)
    return Cost(runs * expected, runs * max(seconds), megabytes, runs)


def _seconds_of_episodes(trainer: Component, task: object) -> float:
    step = _SIMULATED.get(trainer.name, 0) + getattr(task, "seconds_of_a_step", 0)
    return float(getattr(trainer.settings, "budget", 0) * step)


def _share_of_solving(trainer: Component) -> float:
    """What a trainer of the readout spends on the states, over a pass of RLS or a QR."""
    settings = trainer.settings
    if trainer.name == "search" or getattr(settings, "solver", "") == "cholesky":
        return _GRAM
    searched = getattr(settings, "search_share", 0.0)
    return 1 - getattr(settings, "skipped_share", 0.0) - searched * (1 - _GRAM)


def _seconds(method: Method, steps: int) -> float:
    network, trainer = method.network, method.trainer
    if not network:
        return 0.0
    optimiser = trainer.optimiser
    weights, products, activations = network.module.workload(network.settings)
    step = _WEIGHT * products + _ACTIVATION * activations
    passes = getattr(trainer.settings, "budget", 0) or 0
    search = passes * weights * _GENE * (1 + weights / 15 if optimiser == "cma_es" and weights <= 600 else 1)
    if (minibatches := getattr(trainer.settings, "minibatches", 1)) > 1:
        search = passes * minibatches * (weights * _MINIBATCH_GENE + _MINIBATCH_CANDIDATE)
    if network.name == "esn":
        solving = 8e-11 * weights**2 * (steps * _share_of_solving(trainer) + passes / 5)
        return float(steps * step + solving + search + passes * _TURN * (optimiser in _IDLE_LANES))
    if trainer.name == "momentum":  # one network in all the lanes
        step *= _SOLVED if trainer.settings.stop_when_solved else 1
        return float(16 * step * (passes * steps or 3 * (trainer.settings.sequences or 0) * steps**0.5))
    if trainer.name == "rtrl":
        return float(passes * steps * step * network.settings.hidden * 1.5)
    if optimiser == "random_search" and network.name != "elman":
        step *= _HOPELESS_PASSES
    if getattr(trainer.settings, "patience", None):
        step *= _PATIENCE
    if getattr(trainer.settings, "validation_washout", None):
        step *= _SHORT_VALIDATION
    return float(passes * steps * step * _IDLE_LANES.get(optimiser, 1) + search * (trainer.name == "search"))
