"""A study's design: each of its conditions, resolved and validated."""

from collections.abc import Iterator, Sequence
from types import ModuleType
from typing import Any

from evornn import plugins
from evornn.errors import UserError
from evornn.pipeline import ranges
from evornn.pipeline.condition import (
    NO_NETWORK,
    Condition,
    Setup,
    method_module,
    study_module,
    trainer_settings,
)
from evornn.pipeline.config import Experiment, Layer, StudyConfig, merge
from evornn.pipeline.validation import bad_value, resolved, unknown_key, validated
from evornn.report.catalogue import Study

_Setups = dict[tuple[str, str], Setup]
"""By network and method."""


class Design:
    def __init__(self, study: Study, config: StudyConfig) -> None:
        self.study, self.config = study, config
        self.series = {name: self._series(name) for name in config.series}
        self.controls = resolved(
            study_module(study.name, "controls").Settings, config.controls, self._key("controls")
        )
        self._resolve([config], study.name)  # so that a fault of the study's own is not blamed on a layer
        self.conditions = [
            condition
            for name, experiment in config.experiments.items()
            for condition in self._conditions(name, experiment)
        ]

    def seeds(self, condition: Condition) -> range:
        count = self.config.seeds
        if "+" in condition.protocol:
            count = min(count, self.config.sensitivity.seeds)
        return range(self.config.first_seed, self.config.first_seed + count)

    def _key(self, *parts: str) -> str:
        return ".".join((self.study.name, *parts))

    def _series(self, name: str) -> dict[str, Any]:
        settings, key = dict(self.config.series[name]), self._key("series", name)
        source = settings.pop("source", None)
        values = validated(_plugin("series", source, f"{key}.source").Settings, settings, key)
        return {"source": source, "settings": values.model_dump(mode="json"), "length": values.length}

    def _conditions(self, name: str, experiment: Experiment) -> Iterator[Condition]:
        key = self._key("experiments", name)
        for series in experiment.series:
            if series not in self.series:
                raise bad_value(f"{key}.series", series, f"it must be one of {', '.join(self.series)}")
        setups = self._setups_by_protocol(experiment, key)
        methods = {method for by_name in setups.values() for _, method in by_name}
        for method in experiment.only or ():
            if method not in methods | self.config.methods.keys():
                raise bad_value(f"{key}.only", method, f"it must be one of {', '.join(sorted(methods))}")
        for protocol, by_name in setups.items():
            for (network, method), setup in by_name.items():
                for series in (
                    experiment.series if experiment.only is None or method in experiment.only else ()
                ):
                    self._check_length(series, setup)
                    yield Condition(
                        study=self.study.name,
                        experiment=name,
                        protocol=protocol,
                        series=series,
                        network=network,
                        method=method,
                        datasets=self.series[series]["settings"].get("datasets", [series]),
                        setup=setup,
                    )

    def _setups_by_protocol(self, experiment: Experiment, key: str) -> dict[str, _Setups]:
        """An alternative holds only the setups that it changes."""
        layers = [self.config, experiment]
        self._resolve(layers, key)
        setups = {
            str(protocol): self._resolve(
                [*layers, getattr(self.config.protocols, protocol)], self._key("protocols", protocol)
            )
            for protocol in experiment.protocols
        }
        if "paper" in setups and experiment.sensitivity and self.config.sensitivity.seeds:
            for protocol, layer in self._alternatives():
                changed = self._resolve([*layers, self.config.protocols.paper, layer], self._key(protocol))
                setups[protocol] = {
                    name: setup for name, setup in changed.items() if setup != setups["paper"].get(name)
                }
        return setups

    def _alternatives(self) -> Iterator[tuple[str, Layer]]:
        known, wanted = [choice.id for choice in self.study.choices], self.config.sensitivity.choices
        for name in wanted or ():
            if name not in known:
                raise bad_value(
                    self._key("sensitivity", "choices"), name, f"it must be one of {', '.join(known)}"
                )
        for choice in self.study.choices:
            for value, alternative in choice.alternatives.items():
                if alternative.set and (wanted is None or choice.id in wanted):
                    yield (
                        choice.protocol(value),
                        validated(Layer, alternative.set, self._key(choice.protocol(value))),
                    )

    def _resolve(self, layers: Sequence[Layer], key: str) -> _Setups:
        merged: dict[str, Any] = {"task": {}, "networks": {}, "methods": {}}
        dropped: set[tuple[str, str]] = set()
        for layer in layers:
            merged = merge(merged, layer.model_dump(include=set(merged)))
            dropped |= {
                (part, name)
                for part in ("networks", "methods")
                for name, entry in merged[part].items()
                if entry is None
            }
        for part, name in dropped:
            del merged[part][name]

        task_settings = study_module(self.study.name, "task").Settings
        task = resolved(task_settings, merged["task"], f"{key}.task")
        networks = {}
        for name, settings in merged["networks"].items():
            if name not in plugins.module_names("networks"):
                raise unknown_key(f"{key}.networks.{name}", plugins.names("networks"))
            networks[name] = resolved(
                plugins.load("networks", name).Settings, settings, f"{key}.networks.{name}"
            )

        setups: _Setups = {}
        for name, entry in merged["methods"].items():
            method, place = dict(entry), f"{key}.methods.{name}"
            own = validated(Layer, {"task": method.pop("task", {})}, place).task
            setup = {
                "task": resolved(task_settings, merge(task, own), f"{place}.task") if own else task,
                "method": _resolve_method(method, place, list(merged["methods"])),
            }
            if "baseline" in method:
                setups[NO_NETWORK, name] = setup
                continue
            suited = [
                network
                for network in networks
                if network in getattr(method_module(method), "NETWORKS", networks)
            ]
            if not suited:
                raise bad_value(
                    f"{place}.trainer", method["trainer"], "it can train none of this study's networks"
                )
            setups |= {(network, name): setup | {"network": networks[network]} for network in suited}
        return setups

    def _check_length(self, series: str, setup: Setup) -> None:
        longest = {path: ranges.Range(**span).extremes[-1] for path, span in ranges.find(setup["task"])}
        needed = study_module(self.study.name, "task").Settings(**ranges.fill(setup["task"], longest)).length
        if needed > self.series[series]["length"]:
            raise UserError(
                f"config: {self._key('series', series)} has {self.series[series]['length']} values, "
                f"but {self._key('task')} needs {needed}."
            )


def _resolve_method(method: dict[str, Any], key: str, methods: list[str]) -> dict[str, Any]:
    if "baseline" in method:
        _plugin("baselines", method["baseline"], f"{key}.baseline")
        if extra := method.keys() - {"baseline"}:
            raise unknown_key(f"{key}.{min(extra)}", ["baseline", "task"])
        return method
    if "trainer" not in method:
        others = ", ".join(name for name in methods if not key.endswith(f".{name}"))
        raise UserError(
            f"config: {key} names no trainer or baseline. Add one, or did you mean one of {others}?"
        )
    module = _plugin("training", method["trainer"], f"{key}.trainer")
    return {"trainer": method["trainer"]} | resolved(module.Settings, trainer_settings(method), key)


def _plugin(package: str, name: object, key: str) -> ModuleType:
    try:
        return plugins.load(package, name)
    except ValueError as error:
        raise bad_value(key, name, error) from None
