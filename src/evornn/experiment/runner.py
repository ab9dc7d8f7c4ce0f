"""Makes one run: a pure function of its names, its settings, its data and its seed."""

import math
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from evornn.contracts import Array, Examples, Fit, Task
from evornn.experiment.condition import Condition
from evornn.experiment.setups import Setup
from evornn.kernels.compilation import Stopwatch
from evornn.plugins import Component
from evornn.records.environment import environment
from evornn.records.record import KEY, Record
from evornn.records.streams import stream
from evornn.series import files


class Runner:
    def __init__(self, condition: Condition, series: Path, code_hash: str) -> None:
        self._condition, self._code_hash = condition, code_hash
        self._columns, self._checksum = files.read(series), files.checksum(series)
        self._last_asked: object = None

    def run(self, setup: Setup, dataset: str, seed: int, trial: int | None = None) -> Record:
        """A tuning trial never sees the test span."""
        study, key = self._condition.study, self._condition.key(dataset)
        task, network = self._prepare(setup, dataset, seed, validating=trial is not None)
        rng = stream(study, *key, seed)
        with np.errstate(all="ignore"):  # divergence is a result
            with Stopwatch() as stopwatch:
                fit = _trained(setup.method, network, task.examples, rng)
            score = task.score(fit.model)
            predictions, weights = score.predictions, fit.weights
            if refit := getattr(task, "refit", None):  # after its test, the method learns the whole series
                network = network_of_run(setup.network, refit.examples, study, dataset, seed)
                final = _trained(setup.method, network, refit.examples, rng)
                predictions, weights = np.append(predictions, refit.forecast(final.model)), final.weights
        figures = score.metrics
        if trial is not None and score.tuning_loss is not None:
            figures = figures | {"tuning_loss": score.tuning_loss}
        metrics = {name: value if math.isfinite(value) else math.inf for name, value in figures.items()}
        names: dict[str, Any] = dict(zip(KEY, (*key, seed), strict=True))
        return Record(
            study=study,
            **names,
            trial=trial,
            settings=setup.dump(),
            status="diverged" if math.inf in metrics.values() else "ok" if score.solved else "unsolved",
            metrics=metrics,
            evaluations=fit.evaluations,
            operations=fit.operations,
            seconds=stopwatch.seconds,
            curve=fit.curve,
            predictions=predictions.tolist(),
            weights=weights.tolist(),
            data_checksum=self._checksum,
            code_hash=self._code_hash,
            environment=environment(),
        )

    def score_weights(self, setup: Setup, dataset: str, seed: int, weights: Array) -> dict[str, float]:
        """The metrics of a network that was trained before."""
        task, network = self._prepare(setup, dataset, seed, validating=False)
        with np.errstate(all="ignore"):
            return task.score(network.model(weights)).metrics

    def _prepare(self, setup: Setup, dataset: str, seed: int, validating: bool) -> tuple[Task, Any]:
        """The data and the network, which a seed makes the same for every method. Trials share the last."""
        asked, study = (setup.task, setup.network, dataset, seed, validating), self._condition.study
        if asked != self._last_asked:
            rng = stream(study, dataset, "data", seed)
            task = setup.task.module.make(self._columns, dataset, setup.task.settings, rng, validating)
            self._prepared = task, network_of_run(setup.network, task.examples, study, dataset, seed)
            self._last_asked = asked
        return self._prepared


def _trained(method: Component, network: Any, examples: Examples, rng: np.random.Generator) -> Fit:
    fit: Fit = (
        method.module.fit(examples) if network is None else method.module.train(network, method.settings, rng)
    )
    return fit


def network_of_run(shape: Component | None, examples: Examples, study: str, dataset: str, seed: int) -> Any:
    return shape and shape.module.build(shape.settings, examples, stream(study, dataset, shape.name, seed))


def runners(
    conditions: Iterable[Mapping[str, Any]], series: Iterable[str], code_hash: str
) -> Iterator[tuple[Condition, Runner]]:
    """Each of a job's conditions, from its parameters, with a runner on the file of its series."""
    by_name = {file.stem: file for file in map(Path, series)}
    for condition in map(Condition.load, conditions):
        yield condition, Runner(condition, by_name[condition.series], code_hash)
