"""A condition: everything that decides a run except its dataset, its seed and the outcome of tuning."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from evornn.contracts import Section
from evornn.experiment.setup import Setup
from evornn.records.protocol import Protocol

FIRST_TUNING_SEED = 1_000_000
MOST_SEEDS = 1000


class Searches(Section):
    """How a condition's ranges are tuned. A search is a set of trials, of which one wins."""

    protocol: str
    method: str
    """The protocol and the method whose trials it takes, which are its own unless it borrows another's."""
    trials: int
    seeds: int
    """The number of runs of each trial."""
    count: int | None
    """The number of searches, which the reported seeds use in turn. With None, each seed has its own."""
    first: int = 0
    """The number of the first search. A search's draws and seeds come from its number."""
    first_reported_seed: int
    for_each_dataset: bool
    datasets: int | None
    share: float = 1.0
    """A trial's share of the budget."""

    def of_seed(self, seed: int) -> int:
        place = seed - self.first_reported_seed
        return place % self.count if self.count else place

    def seeds_of(self, search: int) -> range:
        first = FIRST_TUNING_SEED + MOST_SEEDS * (self.first + search)
        return range(first, first + self.seeds)


@dataclass(frozen=True, eq=False)
class Condition:
    study: str
    experiment: str
    protocol: Protocol
    series: str
    method: str
    datasets: tuple[str, ...]
    setup: Setup
    searches: Searches | None
    """It is None where nothing is tuned."""
    seeds: range

    @property
    def network(self) -> str:
        return self.setup.method.network_name

    @property
    def names(self) -> dict[str, str]:
        fields = ("study", "experiment", "protocol", "series", "network", "method")
        return {name: str(getattr(self, name)) for name in fields}

    @property
    def runs_own_trials(self) -> bool:
        searches = self.searches
        return searches is not None and (searches.protocol, searches.method) == (
            str(self.protocol),
            self.method,
        )

    @property
    def used_searches(self) -> range:
        """The tuning searches that its seeds use."""
        return range(min(self.searches.count or len(self.seeds), len(self.seeds)) if self.searches else 0)

    def key(self, dataset: str) -> tuple[str, ...]:
        """The key of its runs on a dataset, without their seed."""
        return self.experiment, str(self.protocol), dataset, self.network, self.method

    def dump(self) -> dict[str, Any]:
        """The condition as plain values, which Snakemake can show and compare."""
        searches = self.searches and self.searches.model_dump()
        return self.names | {
            "datasets": self.datasets,
            "seeds": self.seeds,
            "settings": self.setup.dump(),
            "searches": searches,
        }

    @classmethod
    def load(cls, written: Mapping[str, Any]) -> "Condition":
        return cls(
            **{name: written[name] for name in ("study", "experiment", "series", "method", "datasets")},
            protocol=Protocol.parse(written["protocol"]),
            setup=Setup.load(written["study"], written["network"], written["settings"]),
            searches=written["searches"] and Searches(**written["searches"]),
            seeds=written["seeds"],
        )
