"""A method: a network and a trainer with their settings, or else a baseline."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from evornn import plugins
from evornn.contracts import Section
from evornn.fitting import ranges
from evornn.fitting.component import Component
from evornn.fitting.ranges import Key, Range
from evornn.fitting.validation import plugin, unknown_key
from evornn.networks import cell
from evornn.optimisers import own

NO_NETWORK = "none"


@dataclass(frozen=True)
class Method:
    network: Component | None
    trainer: Component
    """A module of `training` or, with no network, of `baselines`."""

    @classmethod
    def load(cls, network: str, written: Mapping[str, Any]) -> "Method":
        """From what `dump` gave."""
        settings = dict(written["method"])
        if "baseline" in settings:
            return cls(None, Component(plugins.load("baselines", settings["baseline"]), Section()))
        trainer = Component.load(plugins.load("training", settings.pop("trainer")), settings)
        return cls(loaded_network(network, written["network"]), trainer)

    def dump(self) -> dict[str, Any]:
        """In the form of the config and the records, where the trainer's section is called `method`."""
        if not self.network:
            return {"method": {"baseline": self.trainer.name}}
        return {
            "method": {"trainer": self.trainer.name} | self.trainer.dump(),
            "network": self.network.dump(),
        }

    @property
    def ranges(self) -> dict[Key, Range]:
        of_network = self.network.ranges if self.network else {}
        return ranges.named("method", self.trainer.ranges) | ranges.named("network", of_network)

    def tuned(self, values: Mapping[Key, Any]) -> "Method":
        network = self.network and self.network.tuned(ranges.within("network", values))
        return Method(network, self.trainer.tuned(ranges.within("method", values)))

    @property
    def own_files(self) -> list[str]:
        """The user's cell and optimiser, as FILE or FILE:NAME."""
        parts = self.network and self.network.settings, getattr(self.trainer.settings, "optimiser", None)
        return [file for part in parts if (file := getattr(part, "file", None))]

    @property
    def network_name(self) -> str:
        return self.network.name if self.network else NO_NETWORK


def kind_of_network(name: str, written: Mapping[str, Any]) -> str:
    """The name of its module. A section with a `file` is a user's cell, whatever it is called."""
    return cell.NAME if "file" in written else name


def checked_network(name: str, written: dict[str, Any], key: str) -> Component:
    kind = kind_of_network(name, written)
    if isinstance(written.get("file"), str) and (defaults := cell.defaults(written["file"])):
        for unknown in sorted(written.keys() - {"file", *defaults}):
            raise unknown_key(f"{key}.{unknown}", defaults)
        written = defaults | written
    return replace(Component.checked(plugins.load("networks", kind), written, key), alias=name)


def loaded_network(name: str, written: Mapping[str, Any]) -> Component:
    return replace(
        Component.load(plugins.load("networks", kind_of_network(name, written)), written), alias=name
    )


def checked_trainer(written: Mapping[str, Any], key: str) -> Component:
    """From a section that names a `trainer` and has its settings, or that names a `baseline`."""
    settings = dict(written)
    if "baseline" in settings:
        module = plugin("baselines", settings.pop("baseline"), f"{key}.baseline")
        for name in settings:
            raise unknown_key(f"{key}.{name}", ["baseline"])
        return Component(module, Section())
    module = plugin("training", settings.pop("trainer"), f"{key}.trainer")
    optimiser = settings.get("optimiser")
    if isinstance(optimiser, dict) and isinstance(optimiser.get("file"), str):
        settings["optimiser"] = own.defaults(own.load(optimiser["file"])) | optimiser
    return Component.checked(module, settings, key)


def can_train(trainer: str, network: str) -> bool:
    """A trainer may name the only networks that it suits, and a network its only trainers."""
    if network not in getattr(plugins.load("training", trainer), "NETWORKS", [network]):
        return False
    return trainer in getattr(plugins.load("networks", network), "TRAINERS", [trainer])


def can_minimise(trainer: Component, loss: Any) -> bool:
    return loss in getattr(trainer.module, "LOSSES", [loss])
