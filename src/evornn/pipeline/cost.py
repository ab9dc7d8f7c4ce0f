"""A job's time and memory, estimated from its arithmetic, to size cluster requests and order the jobs."""

import functools
import json
import statistics
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from evornn.pipeline import ranges
from evornn.pipeline.condition import Condition, Setup, study_module

# Measured on an AVX2 core. tests/reference holds the estimates to the reference runs' seconds.
_WEIGHT, _ACTIVATION, _GENE, _TURN, _RUN, _JOB = 3.8e-11, 4e-10, 7e-9, 2e-5, 3e-3, 0.3
_BASE_MEGABYTES = 1000
_IDLE_LANES = {"harmony_search": 8, "steady_state_ga": 4, "mixed_ga": 2}
_POSITIONS = [(place + 0.5) / 6 for place in range(6)]


@dataclass(frozen=True)
class Cost:
    seconds: float = _JOB
    """Expected."""
    most_seconds: float = _JOB
    """If tuning picks the dearest settings."""
    megabytes: int = _BASE_MEGABYTES
    runs: int = 0
    record_megabytes: float = 0.0
    """What its records take up in a job that reads them."""


def of_runs(condition: Condition, length: int, runs: int, is_search: bool) -> Cost:
    """A search tries the whole of each range, so its dearest case is the expected one."""
    mean, most, weights, steps = _of_one_run(
        condition.study, condition.network, json.dumps(condition.setup), length
    )
    records = runs * (0.03 + 4e-5 * weights)
    working = 8e-6 * (
        (600 if condition.setup["method"].get("optimiser") == {"name": "random_search"} else 250) * weights
        + 30 * steps
    )
    if condition.network == "esn":
        working += 8e-6 * weights * (5 * weights + 8 * steps)
    worst = mean if is_search else most
    return Cost(
        _JOB + runs * mean, _JOB + runs * worst, _BASE_MEGABYTES + round(working + records), runs, records
    )


def of_reading(costs: Iterable[Cost], seconds: float = 1.0) -> Cost:
    megabytes = sum(cost.record_megabytes for cost in costs)
    return Cost(seconds + megabytes / 200, 10 * seconds + megabytes / 20, _BASE_MEGABYTES + round(megabytes))


@functools.cache
def _of_one_run(study: str, network: str, written: str, length: int) -> tuple[float, float, int, int]:
    """The mean and the most seconds over its ranges, the most weights, and the training steps."""
    setup = json.loads(written)
    spans = {path: ranges.Range(**span) for path, span in ranges.find(setup)}
    setups = [
        ranges.fill(setup, {path: span.at(at) for path, span in spans.items()})
        for at in _POSITIONS[: 6 if spans else 1]
    ]
    steps = study_module(study, "task").Settings(**setups[-1]["task"]).steps_learnt(length)
    seconds = [_RUN + _seconds(network, each, steps) for each in setups]
    return statistics.fmean(seconds), max(seconds), max(_size(network, each)[0] for each in setups), steps


def _size(network: str, setup: Setup) -> tuple[int, float]:
    """The trained weights, and the seconds of one step."""
    shape: dict[str, Any] = setup.get("network", {})
    if network == "esn":
        return shape["units"], 1e-9 * shape["density"] * shape["units"] ** 2
    if network == "evolino_lstm":  # in float64, and with the QR of its readout
        cells = shape["cells"]
        step = 4 * _WEIGHT * 4 * cells * (cells + 2) + 6 * _ACTIVATION * 5 * cells
        return 4 * cells * (cells + 2), step * (1.5 if shape["fitness"] == "free" else 1)
    units = shape.get("hidden") or shape.get("cells", 0)
    if network == "fru":
        frequencies = (
            shape["frequencies"] if isinstance(shape["frequencies"], int) else len(shape["frequencies"])
        )
        weights, activations = units * (units * (2 * frequencies + 1) + 4), 8 * frequencies
    else:
        gates = 1 if network == "elman" else 4
        weights, activations = gates * units * (units + 2), (gates + 1) * units
    return weights, _WEIGHT * weights + _ACTIVATION * activations


def _seconds(network: str, setup: Setup, steps: int) -> float:
    method, (weights, step) = setup["method"], _size(network, setup)
    passes, optimiser = method.get("budget") or 0, method.get("optimiser", {}).get("name")
    search = passes * weights * _GENE * (1 + weights / 15 if optimiser == "cma_es" and weights <= 600 else 1)
    if network == "esn":
        solving = 1.4e-10 * weights**2 * (steps if method["trainer"] != "search" else passes / 5)
        return steps * step + solving + search + passes * _TURN * (optimiser in _IDLE_LANES)
    if method.get("trainer") == "momentum":  # one network in all the lanes
        return 8 * step * (passes * steps or 3 * (method["sequences"] or 0) * steps**0.5)
    if method.get("trainer") == "rtrl":
        return float(passes * steps * step * setup["network"]["hidden"] * 1.5)
    return float(passes * steps * step * _IDLE_LANES.get(optimiser, 1) + search * ("optimiser" in method))
