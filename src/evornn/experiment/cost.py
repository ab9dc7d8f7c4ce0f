"""A job's time and memory, estimated from its arithmetic, to split the jobs and size cluster requests."""

import statistics
from dataclasses import dataclass

from evornn.experiment.setups import Setup
from evornn.plugins import Component

# These lie between the times of an AVX2 core and those of an AVX-512 core, which is about twice as fast.
# tests/reference holds the estimates to the reference runs' seconds.
_WEIGHT, _ACTIVATION, _GENE, _TURN, _RUN = 3e-11, 3.2e-10, 5.5e-9, 2e-5, 2e-3
_MINIBATCH_GENE, _MINIBATCH_CANDIDATE = 1.8e-8, 2e-6  # drawing and ranking, where a pass is short
# The shares of the time that are left where a pass stops early, a run stops early, or less is computed.
_HOPELESS_PASSES, _PATIENCE, _SOLVED, _SHORT_VALIDATION, _GRAM = 0.65, 0.55, 0.2, 0.8, 0.2
_BASE_MEGABYTES = 1000
_IDLE_LANES = {"harmony_search": 8, "steady_state_ga": 4, "mixed_ga": 2}
_POPULATIONS = ("population", "particles", "memory_size", "subpopulation")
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
    steps = setups[-1].task.settings.steps_learnt(length)
    seconds = [_RUN + _seconds(each, steps) for each in setups]
    megabytes = _BASE_MEGABYTES + max(working_megabytes(each, steps) for each in setups)
    return Cost(runs * statistics.fmean(seconds), runs * max(seconds), megabytes, runs)


def working_megabytes(setup: Setup, steps: int = 0) -> int:
    """What one run holds at once, for a setup with no ranges."""
    weights, method = _size(setup)[0], setup.method.settings
    optimiser = method.optimiser if setup.method.optimiser else None
    members = max(getattr(optimiser, name, None) or 0 for name in _POPULATIONS)
    vectors = max(600 if setup.method.optimiser == "random_search" else 250, 4 * members)
    numbers = vectors * weights + 30 * steps
    if setup.method.optimiser in ("chc", "clearing"):  # the distance between each pair
        numbers += members**2
    if setup.method.optimiser == "cma_es" and weights <= getattr(optimiser, "largest_full_matrix", 0):
        numbers += 4 * weights**2
    if setup.network_name == "esn":
        numbers += weights * (5 * weights + 8 * steps)
    if setup.network and setup.method.name == "rtrl":  # each unit's derivatives, old and new, in every lane
        numbers += 8 * setup.network.settings.hidden * weights
    if setup.method.name in ("backpropagation", "relaxation"):  # the states of each window
        numbers += 10 * method.unroll * method.batch * round(weights**0.5)
    return round(8e-6 * numbers)


def _size(setup: Setup) -> tuple[int, float]:
    """The trained weights, and the seconds of one step."""
    if not setup.network:
        return 0, 0.0
    weights, products, activations = setup.network.module.workload(setup.network.settings)
    return weights, _WEIGHT * products + _ACTIVATION * activations


def _share_of_solving(method: Component) -> float:
    """What a trainer of the readout spends on the states, over a pass of RLS or a QR."""
    settings = method.settings
    if method.name == "search" or getattr(settings, "solver", "") == "cholesky":
        return _GRAM
    searched = getattr(settings, "search_share", 0.0)
    return 1 - getattr(settings, "skipped_share", 0.0) - searched * (1 - _GRAM)


def _seconds(setup: Setup, steps: int) -> float:
    if not setup.network:
        return 0.0
    method, optimiser, (weights, step) = setup.method, setup.method.optimiser, _size(setup)
    passes = getattr(method.settings, "budget", 0) or 0
    search = passes * weights * _GENE * (1 + weights / 15 if optimiser == "cma_es" and weights <= 600 else 1)
    if (minibatches := getattr(method.settings, "minibatches", 1)) > 1:
        search = passes * minibatches * (weights * _MINIBATCH_GENE + _MINIBATCH_CANDIDATE)
    if setup.network.name == "esn":
        solving = 1.4e-10 * weights**2 * (steps * _share_of_solving(method) + passes / 5)
        return steps * step + solving + search + passes * _TURN * (optimiser in _IDLE_LANES)
    if method.name == "momentum":  # one network in all the lanes
        step *= _SOLVED if method.settings.stop_when_solved else 1
        return float(16 * step * (passes * steps or 3 * (method.settings.sequences or 0) * steps**0.5))
    if method.name == "rtrl":
        return float(passes * steps * step * setup.network.settings.hidden * 1.5)
    if optimiser == "random_search" and setup.network.name != "elman":
        step *= _HOPELESS_PASSES
    if getattr(method.settings, "patience", None):
        step *= _PATIENCE
    if getattr(method.settings, "validation_washout", None):
        step *= _SHORT_VALIDATION
    return float(passes * steps * step * _IDLE_LANES.get(optimiser, 1) + search * (method.name == "search"))
