"""Runs tuning trials on the validation span, and picks each search's winner."""

import functools
import json
import math
import operator
import statistics
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from evornn.experiment import ranges
from evornn.experiment.condition import FIRST_TUNING_SEED, MOST_SEEDS, Condition
from evornn.experiment.runner import Runner
from evornn.experiment.setups import Setup
from evornn.records.protocol import BEST_FIT, TWIN
from evornn.records.record import Record, read_records
from evornn.records.streams import stream

CHOSEN_COLUMNS = (
    *("experiment", "protocol", "series", "network", "method", "search", "dataset", "trials"),
    *("setting", "range", "trial", "chosen", "at_edge"),
)


def draw_setups(setup: Setup, count: int, trials: range, *names: str | int) -> dict[int, Setup]:
    """Some of a search's `count` trials, by number. The names seed the draws."""
    drawn = ranges.draw_trials(setup.ranges, count, *names)
    return {trial: setup.tuned(values) for trial, values in enumerate(drawn) if trial in trials}


def winner(errors: Mapping[int, Sequence[float]]) -> int:
    """The trial with the fewest diverged runs and, among those, the lowest mean log error."""

    def standing(trial: int) -> tuple[int, float, float]:
        finite = [error for error in errors[trial] if math.isfinite(error)]
        logs = [math.log(max(error, 1e-300)) for error in finite]
        # The sum orders a user's losses that are negative, and so have no log.
        return len(errors[trial]) - len(finite), statistics.fmean(logs or [math.inf]), sum(finite)

    return min(sorted(errors), key=standing)


def run_trials(runner: Runner, condition: Condition, search: int, trials: range) -> Iterator[Record]:
    assert condition.searches
    number = condition.searches.first + search
    for dataset in tuned_on(condition, search):
        # Methods that share a range share its draws, except a twin and datasets that are tuned apart.
        own = [str(TWIN)] * (condition.protocol == TWIN) + [dataset] * condition.searches.for_each_dataset
        count, names = condition.searches.trials, (condition.study, condition.series, "trials")
        setups = draw_setups(condition.setup, count, trials, *names, number, *own)
        for seed in condition.searches.seeds_of(search):
            yield from (runner.run(setup, dataset, seed, trial) for trial, setup in setups.items())


def tuned_on(condition: Condition, search: int) -> list[str]:
    """The datasets of one search, which are the same for every method."""
    assert condition.searches
    count = None if condition.searches.for_each_dataset else condition.searches.datasets
    draws = stream(condition.study, condition.series, "datasets", condition.searches.first + search)
    places = draws.permutation(len(condition.datasets))
    return [condition.datasets[place] for place in sorted(places[:count])]


class _Outcome(NamedTuple):
    diverged: bool
    validation_error: float
    training_error: float
    settings: dict[str, Any]

    def error(self, by_fit: bool) -> float:
        return math.inf if self.diverged else self.training_error if by_fit else self.validation_error


class Trials:
    """The outcomes of trials, without their weights and forecasts."""

    def __init__(self, files: Iterable[Path]) -> None:
        self._outcomes: dict[tuple[object, ...], dict[int, list[_Outcome]]] = defaultdict(dict)
        self.add(record for file in files for record in read_records(file))

    def add(self, records: Iterable[Record]) -> None:
        for record in records:
            errors = (
                record.metrics.get("tuning_loss", record.metrics["mse_test"]),
                record.metrics["mse_train"],
            )
            outcome = _Outcome(record.status == "diverged", *errors, record.settings)
            number = (record.seed - FIRST_TUNING_SEED) // MOST_SEEDS
            self._outcomes[*record.key[:-1], number].setdefault(record.trial or 0, []).append(outcome)

    def setup(self, condition: Condition, dataset: str, seed: int) -> Setup:
        """The settings of one reported run."""
        if not (searches := condition.searches):
            return condition.setup
        datasets = (dataset,) if searches.for_each_dataset else condition.datasets
        return condition.setup.tuned(self._winner(condition, searches.of_seed(seed), datasets)[1])

    def chosen(self, condition: Condition, search: int) -> Iterator[dict[str, Any]]:
        """A row for each tuned setting, and for each dataset where they are tuned apart."""
        assert condition.searches
        for dataset in condition.datasets if condition.searches.for_each_dataset else [None]:
            trial, values = self._winner(condition, search, (dataset,) if dataset else condition.datasets)
            for path, span in condition.setup.ranges.items():
                yield condition.names | {
                    "search": search,
                    "dataset": dataset,
                    "trials": condition.searches.trials,
                    "setting": ".".join(path),
                    "range": json.dumps(span.dump()),
                    "trial": trial,
                    "chosen": json.dumps(values[path]),
                    "at_edge": span.is_at_edge(values[path]),
                }

    def _winner(
        self, condition: Condition, search: int, datasets: Iterable[str]
    ) -> tuple[int, dict[ranges.Key, Any]]:
        assert condition.searches
        number = condition.searches.first + search
        trials: dict[int, list[_Outcome]] = defaultdict(list)
        for dataset in datasets:
            names = condition.searches.protocol, dataset, condition.network, condition.method
            for trial, outcomes in self._outcomes[condition.experiment, *names, number].items():
                trials[trial] += outcomes
        by_fit = condition.protocol == BEST_FIT
        best = winner({trial: [each.error(by_fit) for each in own] for trial, own in trials.items()})
        settings = trials[best][0].settings
        return best, {
            path: functools.reduce(operator.getitem, path, settings) for path in condition.setup.ranges
        }
