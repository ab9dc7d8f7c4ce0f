"""From the names and settings that the API takes to a validated setup."""

from collections.abc import Mapping
from typing import Any

from evornn.api.checking import reference_of
from evornn.errors import UserError
from evornn.experiment import layers
from evornn.experiment.config import Config, Layer
from evornn.experiment.setups import NO_NETWORK, Setup
from evornn.experiment.validation import validated
from evornn.location import WORKFLOW
from evornn.optimisers.parts import own


def setup_of(
    network: str,
    trainer: Any,
    network_settings: Mapping[str, Any] | None,
    trainer_settings: Mapping[str, Any] | None,
) -> tuple[str, Setup]:
    """The trainer's name, and the default settings with the user's laid over them."""
    network_settings = own.plain(network_settings or {}, "network_settings")
    arena = Config(WORKFLOW, {}).studies("full")["arena"]
    known = layers.resolve("arena", [("arena", arena)])
    networks = list(dict.fromkeys(name for name, _ in known if name != NO_NETWORK))
    if network not in networks:
        raise UserError(f"network is {network!r}; it must be one of {', '.join(networks)}.")
    suited = [method for name, method in known if name == network]
    if trainer is None:
        trainer = next(name for name in ("ridge", "adam", "rtrl", "esp") if name in suited)
    method = own.plain(trainer_settings or {}, "trainer_settings")
    if not isinstance(trainer, str) or ".py" in trainer:
        reference = reference_of(trainer)
        if not isinstance(method.get("optimiser", {}), Mapping):
            raise UserError("trainer_settings.optimiser must be a dict of settings.")
        name, key = own.load(reference).__name__, "own"
        method = (
            layers.own_method(reference)
            | method
            | {"optimiser": {**method.get("optimiser", {}), "file": reference}}
        )
    elif trainer in suited:
        name = key = trainer
    else:
        raise UserError(
            f"trainer is {trainer!r}; for {network} it must be one of {', '.join(suited)}, or your own."
        )
    try:
        changes = validated(
            Layer, {"networks": {network: dict(network_settings)}, "methods": {key: method}}, "fit"
        )
        return name, layers.resolve("arena", [("arena", arena), ("fit", changes)])[network, key]
    except UserError as error:
        message = str(error).replace(f"config: fit.networks.{network}", "network_settings")
        raise UserError(message.replace(f"config: fit.methods.{key}", "trainer_settings")) from None


