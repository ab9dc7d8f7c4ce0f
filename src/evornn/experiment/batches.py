"""Which conditions share a job, and how a long job is split. Neither changes a result."""

import functools
import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from evornn.experiment.condition import Condition
from evornn.experiment.cost import Cost, cost_of_runs
from evornn.experiment.design import Design
from evornn.records.protocol import Protocol


class GroupName(NamedTuple):
    experiment: str
    protocol: str
    """`paper`, `alternatives`, `fair`, `best_fit` or `twin`."""
    method: str
    """A method, `baselines`, or `all` where the methods run together."""


class Group:
    """The conditions of one method in one experiment and protocol, over all its series and networks."""

    def __init__(self, design: Design, conditions: Sequence[Condition]) -> None:
        self._design, self.conditions = design, conditions
        self.tuned = [each for each in conditions if each.runs_own_trials]

    @functools.cached_property
    def seed_batches(self) -> list[range]:
        seeds = max((each.seeds for each in self.conditions), key=len)
        return self._split(seeds, training_cost(self._design, self.conditions, seeds), "seeds_per_job")

    @functools.cached_property
    def trial_batches(self) -> list[tuple[range, range]]:
        """The searches and the trials of each tuning job."""
        if not self.tuned:
            return []
        searches = max((each.used_searches for each in self.tuned), key=len)
        trials = range(max(each.searches.trials for each in self.tuned if each.searches))
        whole, one = (tuning_cost(self._design, self.tuned, own, trials) for own in (searches, range(1)))
        return [
            (own, batch)
            for own in self._split(searches, whole, "seeds_per_job")
            for batch in self._split(trials, one, "trials_per_job")
        ]

    @property
    def record_files(self) -> list[str]:
        return [f"seeds_{_span(seeds)}.jsonl.gz" for seeds in self.seed_batches]

    @property
    def trial_files(self) -> dict[str, range]:
        """The name of each tuning job's file, with the searches that it holds."""
        return {
            f"searches_{_span(own)}.trials_{_span(trials)}.jsonl.gz": own
            for own, trials in self.trial_batches
        }

    def _split(self, numbers: range, whole: Cost, limit: str) -> list[range]:
        config = self._design.config
        jobs = math.ceil(whole.seconds / (60 * config.minutes_per_job))
        most = {"seeds_per_job": config.seeds_per_job, "trials_per_job": config.tuning.trials_per_job}[limit]
        size = min(math.ceil(len(numbers) / jobs), most or len(numbers))
        return [numbers[start : start + size] for start in range(0, len(numbers), size)]


@functools.cache
def groups(design: Design) -> dict[GroupName, Group]:
    members = defaultdict(list)
    for condition in design.conditions:
        members[group_name(design, condition)].append(condition)
    return {name: Group(design, conditions) for name, conditions in members.items()}


def group_name(design: Design, condition: Condition) -> GroupName:
    return _named(design, condition, condition.protocol, condition.method)


def tuning_group_name(design: Design, condition: Condition) -> GroupName:
    """The group whose trials a condition takes."""
    assert condition.searches
    return _named(design, condition, Protocol.parse(condition.searches.protocol), condition.searches.method)


def _named(design: Design, condition: Condition, protocol: Protocol, method: str) -> GroupName:
    together = design.experiments[condition.experiment].together
    name = "all" if together else method if condition.setup.method.network else "baselines"
    return GroupName(condition.experiment, protocol.group, name)


def seeds_in(condition: Condition, batch: range) -> range:
    """Some alternatives have fewer seeds than others of their job."""
    return range(batch.start, min(batch.stop, condition.seeds.stop))


def training_cost(design: Design, conditions: Sequence[Condition], seeds: range) -> Cost:
    costs = (_cost(design, each, len(seeds_in(each, seeds)) * len(each.datasets)) for each in conditions)
    return sum(costs, Cost())


def tuning_cost(design: Design, conditions: Sequence[Condition], searches: range, trials: range) -> Cost:
    """A search tries the whole of each range, so its worst cost is its expected cost."""
    total = Cost()
    for each in conditions:
        assert each.searches
        own = range(each.searches.trials)[trials.start : trials.stop]
        datasets = len(each.datasets[: None if each.searches.for_each_dataset else each.searches.datasets])
        total += _cost(
            design, each, len(searches) * len(own) * each.searches.seeds * datasets, each.searches.share
        )
    return Cost(total.seconds, total.seconds, total.megabytes, total.runs)


@functools.cache
def analysis_cost(design: Design) -> Cost:
    """The cost of a job that reads tidy files, at worst those of all the study's runs."""
    runs = sum(len(each.seeds) * len(each.datasets) for each in design.conditions)
    return Cost(1, 120 + runs / 200, Cost().megabytes + runs // 200)


@functools.cache
def _cost(design: Design, condition: Condition, runs: int, share: float = 1.0) -> Cost:
    length = design.series[condition.series].settings.length
    return cost_of_runs(condition.setup.with_share_of_budget(share), length, runs)


def _span(numbers: range) -> str:
    return f"{numbers[0]}-{numbers[-1]}"
