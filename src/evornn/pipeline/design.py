"""A study's design: each of its conditions, resolved and validated."""

from collections.abc import Collection, Iterable, Iterator
from typing import Any

from evornn import plugins
from evornn.errors import UserError
from evornn.pipeline import ranges
from evornn.pipeline.condition import Condition, Setup, study_module
from evornn.pipeline.config import Experiment, Layer, StudyConfig
from evornn.pipeline.layers import Setups, resolve
from evornn.pipeline.validation import bad_value, plugin, resolved, validated
from evornn.report.catalogue import Selection, Study


class Design:
    def __init__(self, study: Study, config: StudyConfig) -> None:
        self.study, self.config = study, config
        self.series = {name: self._series(name) for name in config.series}
        if study.is_paper:
            self.controls = resolved(
                study_module(study.name, "controls").Settings, config.controls, self._key("controls")
            )
        _require_among(self._key("per_series"), config.per_series, self.series)
        choices = [choice.id for choice in study.choices]
        _require_among(self._key("sensitivity", "choices"), config.sensitivity.choices, choices)
        methods = {*config.methods}.union(*(each.methods for each in config.experiments.values() if each))
        _require_among(self._key("sensitivity", "methods"), config.sensitivity.methods, methods)
        self.conditions = [
            condition
            for name, experiment in config.experiments.items()
            if experiment is not None
            for condition in self._conditions(name, experiment)
        ]

    def seeds(self, condition: Condition) -> range:
        experiment = self.config.experiments[condition.experiment]
        count = min(self.config.seeds, (experiment and experiment.seeds) or self.config.seeds)
        if "+" in condition.protocol:
            count = min(count, self.config.sensitivity.seeds)
        return range(self.config.first_seed, self.config.first_seed + count)

    def selected(self, selection: Selection | None) -> Iterator[Condition]:
        for each in self.conditions if selection else ():
            if selection and selection.includes(each.experiment, each.protocol, each.series, each.method):
                yield each

    def tuned_under(self, condition: Condition) -> str:
        """The protocol whose search gives its settings."""
        return (
            "paper"
            if "+" in condition.protocol and not self.config.sensitivity.retune
            else condition.protocol
        )

    def _key(self, *parts: str) -> str:
        return ".".join((self.study.name, *parts))

    def _series(self, name: str) -> dict[str, Any]:
        settings, key = dict(self.config.series[name]), self._key("series", name)
        source = settings.pop("source", None)
        values = validated(plugin("series", source, f"{key}.source").Settings, settings, key)
        return {"source": source, "settings": values.model_dump(mode="json"), "length": values.length}

    def _conditions(self, name: str, experiment: Experiment) -> Iterator[Condition]:
        key = self._key("experiments", name)
        _require_among(f"{key}.series", experiment.series, self.series)
        known = {*self.config.methods, *experiment.methods}
        for protocol in ("paper", "fair"):
            known |= {
                *getattr(self.config.protocols, protocol).methods,
                *getattr(experiment, protocol).methods,
            }
        _require_among(f"{key}.only", experiment.only, known)
        for series in experiment.series:
            for protocol, setups in self._setups_by_protocol(name, experiment, series):
                for (network, method), setup in setups.items():
                    if (experiment.only is None or method in experiment.only) and self._suits(series, setup):
                        yield Condition(
                            study=self.study.name,
                            experiment=name,
                            protocol=protocol,
                            series=series,
                            network=network,
                            method=method,
                            datasets=list(self.series[series]["settings"].get("datasets", [series])),
                            setup=setup,
                        )

    def _setups_by_protocol(
        self, name: str, experiment: Experiment, series: str
    ) -> Iterator[tuple[str, Setups]]:
        """An alternative holds only the setups that it changes."""
        layers = [(self.study.name, self.config), (self._key("experiments", name), experiment)]
        layers.append((self._key("per_series", series), self.config.per_series.get(series, Layer())))
        sensitivity = self.config.sensitivity
        for protocol in experiment.protocols:
            own = [(self._key("protocols", protocol), getattr(self.config.protocols, protocol))]
            own.append((self._key("experiments", name, protocol), getattr(experiment, protocol)))
            setups = resolve(self.study.name, [*layers, *own])
            yield protocol, setups
            if protocol == "paper" and experiment.sensitivity and sensitivity.seeds:
                for alternative, layer in self._alternatives(name):
                    changed = resolve(self.study.name, [*layers, *own, (self._key(alternative), layer)])
                    wanted = (
                        pair
                        for pair in changed
                        if sensitivity.methods is None or pair[1] in sensitivity.methods
                    )
                    yield (
                        alternative,
                        {pair: changed[pair] for pair in wanted if changed[pair] != setups.get(pair)},
                    )

    def _alternatives(self, experiment: str) -> Iterator[tuple[str, Layer]]:
        wanted = self.config.sensitivity.choices
        for choice in self.study.choices:
            if (wanted is None or choice.id in wanted) and experiment in (choice.experiments or [experiment]):
                for value, alternative in choice.alternatives.items():
                    if alternative.set:
                        yield (
                            choice.protocol(value),
                            validated(Layer, alternative.set, self._key(choice.protocol(value))),
                        )

    def _suits(self, series: str, setup: Setup) -> bool:
        """False where the task needs a column that this source lacks. Too short a series is an error."""
        longest = {path: ranges.Range(**span).extremes[-1] for path, span in ranges.find(setup["task"])}
        task = study_module(self.study.name, "task").Settings(**ranges.fill(setup["task"], longest))
        needed, source = task.length, plugins.load("series", self.series[series]["source"])
        if needed > self.series[series]["length"]:
            raise UserError(
                f"config: {self._key('series', series)} has {self.series[series]['length']} values, "
                f"but {self._key('task')} needs {needed}."
            )
        return not set(getattr(task, "needs", ())) & set(getattr(source, "LACKS", ()))


def _require_among(key: str, names: Iterable[str] | None, known: Collection[str]) -> None:
    for name in names or ():
        if name not in known:
            raise bad_value(key, name, f"it must be one of {', '.join(sorted(known))}")
