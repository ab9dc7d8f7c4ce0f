"""A study's design: its table of conditions, resolved and validated, and the items that they allow."""

import functools
from collections.abc import Collection, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from evornn.contracts import Columns
from evornn.declarations import Item, Study, study_as_run
from evornn.errors import UserError
from evornn.experiment.condition import Condition, Searches
from evornn.experiment.config import Config, Experiment, Layer, StudyConfig
from evornn.experiment.layers import Setups, resolve
from evornn.experiment.readings import Readings
from evornn.experiment.setup import Setup
from evornn.fitting import ranges
from evornn.fitting.component import Component
from evornn.fitting.validation import bad_value, plugin, validated
from evornn.records import stored
from evornn.records.protocol import BEST_FIT, TWIN, Protocol
from evornn.studies import optional_module


class _Planned(NamedTuple):
    setup: Setup
    base: Setup
    """The method's setup without the protocol's alternatives."""
    seeds: int


_Plan = dict[tuple[Protocol, str, str], _Planned]
"""The planned setups of one series, by protocol, network and method."""


def load_designs(config: Config, scale: str) -> dict[str, "Design"]:
    provenance = stored.read_provenance(stored.folder()) if scale == stored.REBUILT else None
    sections = config.studies(scale).items()
    designs = {name: Design(study_as_run(name, provenance), section) for name, section in sections}
    if not designs:
        raise UserError("config: every study is switched off.")
    return designs


class Design:
    def __init__(self, study: Study, config: StudyConfig) -> None:
        self.study, self.config = study, config
        self.series = {name: self._series(name) for name in config.series}
        controls = optional_module(study.name, "controls")
        self.controls = controls and Component.checked(controls, config.controls, self._key("controls"))
        _require_among(self._key("only_experiments"), config.only_experiments, config.experiments)
        chosen = config.only_experiments or config.experiments
        self.experiments = {
            name: each for name, each in config.experiments.items() if each and name in chosen
        }
        _require_among(self._key("per_series"), config.per_series, self.series)
        choices = [choice.id for choice in study.choices]
        _require_among(self._key("sensitivity", "choices"), config.sensitivity.choices, choices)
        methods = {*config.methods}.union(*(each.methods for each in config.experiments.values() if each))
        _require_among(self._key("sensitivity", "methods"), config.sensitivity.methods, methods)
        self._methods = _methods_of(config)
        self.readings = Readings(study, config)
        self.conditions = [each for pair in self.experiments.items() for each in self._conditions(*pair)]
        with_ranges = ((each, each.searches.protocol) for each in self.conditions if each.searches)
        self.tuned = [each for each, tuned_under in with_ranges if tuned_under == str(each.protocol)]
        """Those that chosen.csv lists. A protocol that takes another's trials would repeat its rows."""

    @functools.cached_property
    def analysis(self) -> dict[str, Any]:
        """What the tests need to know of the design: the fields of `report.sources.Analysis`."""
        tuning, readings = self.config.tuning, self.readings
        tuned = {(each.experiment, each.method) for each in self.tuned if each.protocol.base == "fair"}
        return {
            "searches": {
                name: self.config.seeds if tuning.for_each_seed else each.searches or tuning.searches
                for name, each in self.experiments.items()
            },
            "tuned": sorted(tuned),
            "readings": list(map(str, readings.plain)),
            "reading_seeds": self.config.sensitivity.seeds,
            "confirmed": list(map(str, readings.confirmed)),
            "nearest": str(readings.nearest or ""),
        }

    def columns(self, series: str) -> Columns:
        """A series as a job would read it from its file."""
        source = self.series[series]
        generated = source.module.generate(source.settings)
        return {name: np.array(values, float) for name, values in generated.items()}

    def subset(self, name: str) -> list[Condition]:
        includes = self.study.subsets[name].includes
        return [c for c in self.conditions if includes(c.experiment, c.protocol, c.series, c.method)]

    @functools.cached_property
    def items(self) -> dict[str, Item]:
        """The study's items, except those for which this config has no runs. A text may lack its tables."""

        def has_runs(item: Item) -> bool:
            conditions = self.subset(item.subset)
            needs = {
                "twin": any(each.protocol == TWIN for each in conditions),
                "nearest": self.readings.nearest is not None,
                "controls": bool(self.controls),
                "choices": bool(self.study.choices),
                "tuning": bool(self.tuned),
            }
            has_needs = not item.only_with or needs.get(item.only_with, item.only_with in self.experiments)
            has_tables = item.kind == "text" or all(has_runs(self.study.items[name]) for name in item.tables)
            return bool(conditions and has_needs) and has_tables

        return {name: item for name, item in self.study.items.items() if has_runs(item)}

    @functools.cached_property
    def controlled(self) -> list[Condition]:
        """For each method that has positive controls, the first condition that sets it up."""
        if not self.controls:
            return []
        firsts: dict[str, Condition] = {}
        for each in self.conditions:
            if each.method in self.study.methods and not each.protocol.readings:
                firsts.setdefault(each.method, each)
        applies_to = self.controls.module.applies_to
        trained = (each for each in firsts.values() if each.setup.method.network)
        return [each for each in trained if applies_to(each.setup.method.trainer)]

    def _key(self, *parts: str) -> str:
        return ".".join((f"config: {self.study.name}", *parts))

    def _series(self, name: str) -> Component:
        settings, key = dict(self.config.series[name]), self._key("series", name)
        source = plugin("series", settings.pop("source", None), f"{key}.source")
        return Component(source, validated(source.Settings, settings, key))

    def _conditions(self, name: str, experiment: Experiment) -> Iterator[Condition]:
        key, protocols = self._key("experiments", name), self.config.protocols
        _require_among(f"{key}.series", experiment.series, self.series)
        layers = (self.config, experiment, protocols.paper, protocols.fair, experiment.paper, experiment.fair)
        methods = {method for layer in layers for method in layer.methods}
        _require_among(f"{key}.only", experiment.only, methods)
        _require_among(f"{key}.tuned_as", experiment.tuned_as, methods)
        _require_among(f"{key}.tuned_as", experiment.tuned_as.values(), methods - set(experiment.tuned_as))
        _require_among(f"{key}.placebo", [experiment.placebo] if experiment.placebo else None, methods)
        networks = {network for layer in layers for network in layer.networks}
        _require_among(f"{key}.only_networks", experiment.only_networks, networks)
        most = min(self.config.seeds, experiment.seeds or self.config.seeds)
        for series in experiment.series:
            datasets = tuple(getattr(self.series[series].settings, "datasets", [series]))
            planned = {
                (protocol, network, method): each
                for (protocol, network, method), each in self._setups(name, experiment, series).items()
                if experiment.includes(network, method) and self._suits(series, each.setup)
            }
            for (protocol, network, method), (setup, _, count) in planned.items():
                searches = self._searches(experiment, planned, protocol, network, method)
                seeds = range(self.config.first_seed, self.config.first_seed + min(count, most))
                yield Condition(
                    self.study.name, name, protocol, series, method, datasets, setup, searches, seeds
                )

    def _searches(
        self, experiment: Experiment, planned: _Plan, protocol: Protocol, network: str, method: str
    ) -> Searches | None:
        tuning = self.config.tuning
        setup, base, _ = planned[protocol, network, method]
        if not setup.ranges:
            return None
        keeps_ranges = setup.ranges.keys() <= base.ranges.keys()
        is_tuned_as_ours = protocol.base == "paper" and keeps_ranges and not self.config.sensitivity.retune
        tuned_under = Protocol(protocol.base) if protocol == BEST_FIT or is_tuned_as_ours else protocol
        lender = planned.get((tuned_under, network, experiment.tuned_as.get(method, "")))
        if lender and setup.ranges.items() <= lender.setup.ranges.items():
            method, setup = experiment.tuned_as[method], lender.setup
        count = (experiment.searches or tuning.searches) if protocol.base == "fair" else 1
        return Searches(
            protocol=str(tuned_under),
            method=method,
            trials=setup.trials or experiment.trials or tuning.trials,
            seeds=experiment.tuning_seeds or tuning.seeds,
            count=None if tuning.for_each_seed else count,
            first=tuning.first_search,
            first_reported_seed=self.config.first_seed,
            for_each_dataset=tuning.for_each_dataset,
            datasets=tuning.datasets,
            share=experiment.tuning_share,
        )

    def _setups(self, name: str, experiment: Experiment, series: str) -> _Plan:
        shared = [(self._key(), self.config), (self._key("experiments", name), experiment)]
        shared.append((self._key("per_series", series), self.config.per_series.get(series, Layer())))
        planned: _Plan = {}
        for base in experiment.protocols:
            layers = [*shared, (self._key("protocols", base), getattr(self.config.protocols, base))]
            layers.append((self._key("experiments", name, base), getattr(experiment, base)))
            setups = resolve(self.study.name, layers, self._methods)
            own = {pair: _Planned(setup, setup, self.config.seeds) for pair, setup in setups.items()}
            planned |= {(Protocol(base), *pair): each for pair, each in own.items()}
            if base == "paper" and experiment.sensitivity:
                planned |= self._other_readings(name, layers, setups)
            tuned = {pair: each for pair, each in own.items() if base == "fair" and each.setup.ranges}
            if self.config.tuning.best_fit:
                planned |= {(BEST_FIT, *pair): each for pair, each in tuned.items()}
            twins = [pair for pair in tuned if pair[1] == experiment.placebo and experiment.includes(*pair)]
            planned |= {(TWIN, *pair): tuned[pair] for pair in twins[:1]}  # on one network
        return planned

    def _other_readings(self, experiment: str, layers: list[tuple[str, Layer]], ours: Setups) -> _Plan:
        """A method runs once for all readings that set it up alike, under the alternatives that change it."""

        def setups(protocol: Protocol) -> Setups:
            keys = {each: self._key(f"paper+{each}") for each in protocol.readings}
            own = [
                (key, validated(Layer, self.study.alternative(each).set, key)) for each, key in keys.items()
            ]
            return resolve(self.study.name, [*layers, *own], self._methods)

        sensitivity, readings = self.config.sensitivity, self.readings
        planned: _Plan = {}
        choices = self.study.choices
        applying = {choice.id for choice in choices if experiment in (choice.experiments or [experiment])}
        applied = (protocol for protocol in readings.alone if protocol.readings[0].choice in applying)
        alone = {protocol.readings[0]: setups(protocol) for protocol in applied}
        changed_by = {
            pair: {reading for reading, own in alone.items() if own[pair] != setup}
            for pair, setup in ours.items()
            if sensitivity.methods is None or pair[1] in sensitivity.methods
        }
        for reading in dict.fromkeys([*readings.alone, *readings.plain]):
            count = self.config.multiverse.confirmation_seeds if reading in readings.confirmed else 0
            for pair, setup in setups(reading.only(alone)).items():
                if (own := reading.only(changed_by.get(pair, ()))).readings:
                    before = planned[own, *pair].seeds if (own, *pair) in planned else sensitivity.seeds
                    planned[own, *pair] = _Planned(setup, ours[pair], max(count, before))
        return planned

    def _suits(self, name: str, setup: Setup) -> bool:
        """Whether the series has the columns that the task needs. A series that is too short is an error."""
        task = setup.task.tuned(ranges.at(setup.task.ranges, 1)).settings
        series = self.series[name]
        if task.length > series.settings.length:
            raise UserError(
                f"{self._key('series', name)} has {series.settings.length} values, "
                f"but {self.study.name}.task needs {task.length}."
            )
        return not set(getattr(task, "needs", ())) & set(getattr(series.module, "LACKS", ()))


def _methods_of(config: StudyConfig) -> set[str]:
    """The methods that any layer sets up, except those that the study as a whole drops."""
    layers = [config, config.protocols.paper, config.protocols.fair, *config.per_series.values()]
    layers += [own for each in config.experiments.values() if each for own in (each, each.paper, each.fair)]
    named = {name for layer in layers for name, method in layer.methods.items() if method}
    return {name for name in named if config.methods.get(name, {}) is not None}


def _require_among(key: str, names: Iterable[str] | None, known: Collection[str]) -> None:
    for name in names or ():
        if name not in known:
            raise bad_value(key, name, f"it must be one of {', '.join(sorted(known))}")
