"""From layers of settings to the validated setup of each network and method."""

import functools
import json
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from pydantic import Field

from evornn import plugins
from evornn.contracts import Section
from evornn.errors import UserError
from evornn.experiment.condition import MOST_TRIALS
from evornn.experiment.config import Experiment, Layer, Name, merge
from evornn.experiment.limits import require_room
from evornn.experiment.setups import NO_NETWORK, Setup, study_module
from evornn.experiment.validation import bad_value, plugin, resolved, unknown_key, validated
from evornn.optimisers.parts import own

Setups = dict[tuple[str, str], Setup]
"""Setups by network and method."""


class _Scope(Section):
    trials: int | None = Field(ge=1, le=MOST_TRIALS)
    suits: list[Name] | None = Field(min_length=1)


def resolve(study: str, layers: Sequence[tuple[str, Layer]], elsewhere: Collection[str] = ()) -> Setups:
    """Each layer comes with its key in the config. An error names the first layer that causes it.

    `elsewhere` names the methods of the whole study. One that is `like` another runs only where that does.
    """
    try:
        return _resolve(study, [layer for _, layer in layers], elsewhere)
    except UserError as fault:
        for count, (key, _) in enumerate(layers, 1):
            try:
                _resolve(study, [layer for _, layer in layers[:count]], elsewhere)
            except UserError as earlier:
                if str(earlier) == str(fault):
                    raise UserError(str(fault).replace(f"config: {study}", f"config: {key}", 1)) from None
        raise


def own_method(reference: str) -> dict[str, Any]:
    """A user's optimiser, with the budget and bounds of the study's random search."""
    return {"like": "random_search", "optimiser": {"file": reference}}


def _resolve(study: str, layers: Sequence[Layer], elsewhere: Collection[str]) -> Setups:
    merged: dict[str, Any] = {"task": {}, "networks": {}, "methods": {}}
    dropped: set[tuple[str, str]] = set()
    for layer in layers:
        merged = merge(merged, {part: getattr(layer, part) for part in merged})
        for part in ("networks", "methods"):
            dropped |= {(part, name) for name, entry in merged[part].items() if entry is None}
    networks, methods = (
        {name: entry for name, entry in merged[part].items() if (part, name) not in dropped}
        for part in ("networks", "methods")
    )
    _require_networks(networks, study)

    setups: Setups = {}
    absent = [name for name in elsewhere if name not in methods]
    budgets = [layer.budget for layer in layers if isinstance(layer, Experiment) and layer.budget]
    for name in (name for name, method in methods.items() if method.get("like") not in absent):
        method = _with_own_defaults(with_likeness(name, methods, f"{study}.methods.{name}"))
        method |= {"budget": budgets[-1]} if budgets and "budget" in method else {}
        setups |= _setups(study, name, json.dumps([merged["task"], networks, method], default=str))
    return setups


def _require_networks(names: Iterable[str], key: str) -> None:
    for name in names:
        if name not in plugins.module_names("networks"):
            raise unknown_key(f"{key}.networks.{name}", plugins.names("networks"))


def with_likeness(name: str, methods: dict[str, Any], key: str) -> dict[str, Any]:
    """`like` starts a method as a copy of another."""
    method = dict(methods[name])
    if "like" in method:
        model = method.pop("like")
        plain = [other for other, entry in methods.items() if "like" not in entry]
        if model not in plain:
            raise bad_value(f"{key}.like", model, f"it must be one of {', '.join(plain)}")
        method = merge(methods[model], method)
    if not method.keys() & {"trainer", "baseline"}:
        others = ", ".join(other for other in methods if other != name)
        raise UserError(
            f"config: {key} names no trainer or baseline. Add one, or did you mean one of {others}?"
        )
    return method


def _with_own_defaults(method: dict[str, Any]) -> dict[str, Any]:
    """A user's class may give its settings, and ranges to tune. The config wins over them."""
    optimiser = method.get("optimiser")
    if isinstance(optimiser, dict) and isinstance(optimiser.get("file"), str):
        return method | {"optimiser": own.defaults(own.load(optimiser["file"])) | optimiser}
    return method


@functools.cache
def _setups(study: str, name: str, settings: str) -> Setups:
    """One method's setups. They are cached, since most layers leave most methods as they were."""
    task, networks, method = json.loads(settings)
    key, tasks = f"{study}.methods.{name}", study_module(study, "task").Settings
    changed = validated(
        Layer, {part: method.pop(part) for part in ("task", "networks") if part in method}, key
    )
    scope = validated(_Scope, {part: method.pop(part, None) for part in _Scope.model_fields}, key)
    trials = {"trials": scope.trials} if scope.trials else {}
    setup = {"task": resolved(tasks, task, f"{study}.task"), "method": _method(method, key)} | trials
    if changed.task:
        setup["task"] = resolved(tasks, merge(task, changed.task), f"{key}.task")
    if "baseline" in method:
        return {(NO_NETWORK, name): Setup.load(study, NO_NETWORK, setup)}
    _require_networks(changed.networks, key)
    for network in scope.suits or ():
        if not _can_train(method["trainer"], network):
            trainable = [name for name in plugins.names("networks") if _can_train(method["trainer"], name)]
            raise bad_value(f"{key}.suits", network, f"it must be among {', '.join(trainable)}")
    wanted = scope.suits or [name for name in networks if _can_train(method["trainer"], name)]
    suited = [name for name in networks if name in wanted]
    if not suited and not scope.suits:
        raise bad_value(f"{key}.trainer", method["trainer"], "it can train none of this study's networks")
    setups = {}
    for network in suited:
        model, changes = plugins.load("networks", network).Settings, changed.networks.get(network, {})
        shape = resolved(model, networks[network], f"{study}.networks.{network}")
        if changes:
            shape = resolved(model, merge(networks[network], changes), f"{key}.networks.{network}")
        if changes is not None:
            setups[network, name] = Setup.load(study, network, setup | {"network": shape})
            require_room(setups[network, name], f"config: {study}: {name} on {network}")
    return setups


def _can_train(trainer: str, network: str) -> bool:
    """A trainer may name the only networks that it suits, and a network its only trainers."""
    networks = getattr(plugins.load("training", trainer), "NETWORKS", plugins.module_names("networks"))
    if network not in networks:
        return False
    return trainer in getattr(plugins.load("networks", network), "TRAINERS", [trainer])


def _method(method: dict[str, Any], key: str) -> dict[str, Any]:
    if "baseline" in method:
        plugin("baselines", method["baseline"], f"{key}.baseline")
        for extra in method.keys() - {"baseline"}:
            raise unknown_key(f"{key}.{extra}", ["baseline", "task"])
        return method
    module = plugin("training", method["trainer"], f"{key}.trainer")
    settings = {name: value for name, value in method.items() if name != "trainer"}
    return {"trainer": method["trainer"]} | resolved(module.Settings, settings, key)
