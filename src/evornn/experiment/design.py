"""A study's design: its table of conditions, resolved and validated, and the items that they allow."""

import functools
from collections.abc import Collection, Iterable, Iterator

from evornn.errors import UserError
from evornn.experiment.condition import Condition, Searches
from evornn.experiment.config import Config, Experiment, Layer, StudyConfig
from evornn.experiment.layers import Setups, resolve
from evornn.experiment.setups import Setup, study_module
from evornn.experiment.validation import bad_value, plugin, resolved, validated
from evornn.plugins import Component
from evornn.records.protocol import Protocol, Reading
from evornn.report.catalogue import Item, Study, load_study


def load_designs(config: Config, scale: str) -> dict[str, "Design"]:
    designs = {name: Design(load_study(name), section) for name, section in config.studies(scale).items()}
    if not designs:
        raise UserError("config: every study is switched off.")
    return designs


class Design:
    def __init__(self, study: Study, config: StudyConfig) -> None:
        self.study, self.config = study, config
        self.series = {name: self._series(name) for name in config.series}
        if study.is_paper:
            controls = study_module(study.name, "controls")
            self.controls = Component.of(
                controls, resolved(controls.Settings, config.controls, self._key("controls"))
            )
        self.experiments = {name: each for name, each in config.experiments.items() if each}
        _require_among(self._key("per_series"), config.per_series, self.series)
        choices = [choice.id for choice in study.choices]
        _require_among(self._key("sensitivity", "choices"), config.sensitivity.choices, choices)
        methods = {*config.methods}.union(*(each.methods for each in self.experiments.values()))
        _require_among(self._key("sensitivity", "methods"), config.sensitivity.methods, methods)
        self.conditions = [each for pair in self.experiments.items() for each in self._conditions(*pair)]
        self.tuned = [each for each in self.conditions if each.runs_own_trials]

    def seeds(self, condition: Condition) -> range:
        count = min(self.config.seeds, self.experiments[condition.experiment].seeds or self.config.seeds)
        if condition.protocol.readings:
            count = min(count, self.config.sensitivity.seeds)
        return range(self.config.first_seed, self.config.first_seed + count)

    def searches(self, condition: Condition) -> range:
        """The tuning searches that its seeds take."""
        searches, seeds = condition.searches, len(self.seeds(condition))
        return range(min(searches.count or seeds, seeds) if searches else 0)

    def subset(self, name: str) -> list[Condition]:
        includes = self.study.subsets[name].includes
        return [c for c in self.conditions if includes(c.experiment, c.protocol, c.series, c.method)]

    @functools.cached_property
    def items(self) -> dict[str, Item]:
        """The study's items, less those for which this config has no runs."""

        def has_runs(item: Item) -> bool:
            return bool(self.subset(item.subset)) and all(
                has_runs(self.study.items[name]) for name in item.tables
            )

        return {name: item for name, item in self.study.items.items() if has_runs(item)}

    @functools.cached_property
    def controlled(self) -> list[Condition]:
        """For each method that has positive controls, the first condition that sets it up."""
        firsts: dict[str, Condition] = {}
        for each in self.conditions:
            if each.method in self.study.methods and not each.protocol.readings:
                firsts.setdefault(each.method, each)
        applies_to = self.controls.module.applies_to
        return [each for each in firsts.values() if each.setup.network and applies_to(each.setup.method)]

    def _key(self, *parts: str) -> str:
        return ".".join((self.study.name, *parts))

    def _series(self, name: str) -> Component:
        settings, key = dict(self.config.series[name]), self._key("series", name)
        source = plugin("series", settings.pop("source", None), f"{key}.source")
        return Component(source, validated(source.Settings, settings, key))

    def _conditions(self, name: str, experiment: Experiment) -> Iterator[Condition]:
        key, protocols = self._key("experiments", name), self.config.protocols
        _require_among(f"{key}.series", experiment.series, self.series)
        layers = (self.config, experiment, protocols.paper, protocols.fair, experiment.paper, experiment.fair)
        _require_among(
            f"{key}.only", experiment.only, {method for layer in layers for method in layer.methods}
        )
        for series in experiment.series:
            by_protocol = dict(self._setups_by_protocol(name, experiment, series))
            datasets = tuple(getattr(self.series[series].settings, "datasets", [series]))
            for protocol, setups in by_protocol.items():
                for (network, method), setup in setups.items():
                    if (experiment.only is None or method in experiment.only) and self._suits(series, setup):
                        base = by_protocol[Protocol(protocol.base)].get((network, method))
                        searches = self._searches(protocol, setup, base) if setup.ranges else None
                        yield Condition(
                            self.study.name, name, protocol, series, method, datasets, setup, searches
                        )

    def _searches(self, protocol: Protocol, setup: Setup, base: Setup | None) -> Searches:
        """`base` is the method's setup without the protocol's alternative readings."""
        tuning = self.config.tuning
        borrows = not self.config.sensitivity.retune and base and setup.ranges.keys() <= base.ranges.keys()
        return Searches(
            protocol=protocol.base if borrows else str(protocol),
            trials=setup.trials or tuning.trials,
            seeds=tuning.seeds,
            count=None if tuning.for_each_seed else 1,
            first_reported_seed=self.config.first_seed,
            for_each_dataset=tuning.for_each_dataset,
        )

    def _setups_by_protocol(
        self, name: str, experiment: Experiment, series: str
    ) -> Iterator[tuple[Protocol, Setups]]:
        """An alternative holds only the setups that it changes."""
        layers = [(self.study.name, self.config), (self._key("experiments", name), experiment)]
        layers.append((self._key("per_series", series), self.config.per_series.get(series, Layer())))
        sensitivity = self.config.sensitivity
        for base in experiment.protocols:
            own = [(self._key("protocols", base), getattr(self.config.protocols, base))]
            own.append((self._key("experiments", name, base), getattr(experiment, base)))
            setups = resolve(self.study.name, [*layers, *own])
            yield Protocol(base), setups
            if base == "paper" and experiment.sensitivity and sensitivity.seeds:
                for protocol, layer in self._alternatives(name):
                    changed = resolve(self.study.name, [*layers, *own, (self._key(str(protocol)), layer)])
                    wanted = (
                        pair
                        for pair in changed
                        if sensitivity.methods is None or pair[1] in sensitivity.methods
                    )
                    yield (
                        protocol,
                        {pair: changed[pair] for pair in wanted if changed[pair] != setups.get(pair)},
                    )

    def _alternatives(self, experiment: str) -> Iterator[tuple[Protocol, Layer]]:
        wanted = self.config.sensitivity.choices
        for choice in self.study.choices:
            if (wanted is None or choice.id in wanted) and experiment in (choice.experiments or [experiment]):
                for value, alternative in choice.alternatives.items():
                    if alternative.set:
                        protocol = Protocol("paper", (Reading(choice.id, value),))
                        yield protocol, validated(Layer, alternative.set, self._key(str(protocol)))

    def _suits(self, name: str, setup: Setup) -> bool:
        """False where the task needs a column that this source lacks. Too short a series is an error."""
        is_tuned = any(path[0] == "task" for path in setup.ranges)
        task, series = (setup.at(1) if is_tuned else setup).task.settings, self.series[name]
        if task.length > series.settings.length:
            raise UserError(
                f"config: {self._key('series', name)} has {series.settings.length} values, "
                f"but {self._key('task')} needs {task.length}."
            )
        return not set(getattr(task, "needs", ())) & set(getattr(series.module, "LACKS", ()))


def _require_among(key: str, names: Iterable[str] | None, known: Collection[str]) -> None:
    for name in names or ():
        if name not in known:
            raise bad_value(key, name, f"it must be one of {', '.join(sorted(known))}")
