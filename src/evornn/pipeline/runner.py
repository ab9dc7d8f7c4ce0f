"""Makes one run: a pure function of its names, its settings, its data and its seed."""

import json
import math
from pathlib import Path
from typing import Any

import numpy as np

from evornn import plugins
from evornn.contracts import Array, Fit, Task
from evornn.kernels.compilation import Stopwatch
from evornn.pipeline.condition import (
    NO_NETWORK,
    Condition,
    Setup,
    method_module,
    study_module,
    trainer_settings,
)
from evornn.records.environment import environment
from evornn.records.record import Record
from evornn.records.streams import stream
from evornn.series import files


class Runner:
    def __init__(self, condition: Condition, series: Path, code_hash: str) -> None:
        self._condition, self._code_hash = condition, code_hash
        self._columns, self._checksum = files.read(series), files.checksum(series)
        self._prepared: dict[str, tuple[Task, Any]] = {}

    def run(self, setup: Setup, dataset: str, seed: int, trial: int | None = None) -> Record:
        """A tuning trial never sees the test span."""
        condition = self._condition
        task, network = self._prepare(setup, dataset, seed, validating=trial is not None)
        names = (
            condition.study,
            condition.experiment,
            condition.protocol,
            dataset,
            condition.network,
            condition.method,
        )
        module = method_module(setup["method"])
        settings = None if network is None else module.Settings(**trainer_settings(setup["method"]))
        rng = stream(*names, seed)
        with np.errstate(all="ignore"):  # divergence is a result
            with Stopwatch() as stopwatch:
                fit: Fit = (
                    module.fit(task.examples) if network is None else module.train(network, settings, rng)
                )
            score = task.score(fit.model)
        figures = score.metrics
        if trial is not None and score.tuning_loss is not None:
            figures = figures | {"tuning_loss": score.tuning_loss}
        metrics = {name: value if math.isfinite(value) else math.inf for name, value in figures.items()}
        return Record(
            study=condition.study,
            experiment=condition.experiment,
            protocol=condition.protocol,
            dataset=dataset,
            network=condition.network,
            method=condition.method,
            seed=seed,
            trial=trial,
            settings=setup,
            status="diverged" if math.inf in metrics.values() else "ok" if score.solved else "unsolved",
            metrics=metrics,
            evaluations=fit.evaluations,
            operations=fit.operations,
            seconds=stopwatch.seconds,
            curve=fit.curve,
            predictions=score.predictions.tolist(),
            weights=fit.weights.tolist(),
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
        key = json.dumps([setup["task"], setup.get("network"), dataset, seed, validating])
        if key not in self._prepared:
            study, name = self._condition.study, self._condition.network
            tasks = study_module(study, "task")
            settings = tasks.Settings(**setup["task"])
            task = tasks.make(
                self._columns, dataset, settings, stream(study, dataset, "data", seed), validating
            )
            network = None
            if name != NO_NETWORK:
                module = plugins.load("networks", name)
                network = module.build(
                    module.Settings(**setup["network"]), task.examples, stream(study, dataset, name, seed)
                )
            self._prepared = {key: (task, network)}
        return self._prepared[key]
