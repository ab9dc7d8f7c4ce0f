"""From the names and settings that the API takes to a validated setup."""

from collections.abc import Collection, Mapping
from typing import Any

import psutil

from evornn.api.checking import reference_of
from evornn.errors import UserError
from evornn.experiment import layers
from evornn.experiment.config import Layer, merge
from evornn.experiment.defaults import default_layer
from evornn.experiment.limits import require_room
from evornn.experiment.setups import NO_NETWORK, Setup
from evornn.experiment.validation import validated
from evornn.optimisers.parts import own
from evornn.report.catalogue import load_catalogue

_USUAL_NETWORK = "esn"
NEEDS_A_SEASON = "seasonal_persistence needs a season of 2 steps or more. Give one, as in season=12."


def is_own(trainer: Any) -> bool:
    return trainer is not None and (not isinstance(trainer, str) or ".py" in trainer)


def pair_of(network: Any, trainer: Any, known: Collection[tuple[str, str]]) -> tuple[str, Any]:
    """The network and the trainer, of which either may be left out. A method's name may stand first."""
    networks = list(dict.fromkeys(name for name, _ in known if name != NO_NETWORK))
    methods = list(dict.fromkeys(method for _, method in known))
    if not isinstance(network, str | None):
        raise UserError(
            f"network is of the type {type(network).__name__}; it must be a name: one of "
            f"{', '.join(networks)}. Give one series, and no targets."
        )
    if trainer is None and network in methods:
        network, trainer = None, network
    if network is None:
        suited = [name for name, method in known if not is_own(trainer) and method == trainer]
        network = suited[0] if suited and _USUAL_NETWORK not in suited else _USUAL_NETWORK
    if network not in networks and (network != NO_NETWORK or trainer is None or is_own(trainer)):
        raise UserError(f"network is {network!r}; it must be one of {', '.join(networks)}.")
    trainer = load_catalogue().networks[network].default_trainer if trainer is None else trainer
    if not is_own(trainer) and (network, trainer) not in known:
        trainers = ", ".join(method for name, method in known if name == network)
        raise UserError(f"trainer is {trainer!r}; for {network} it must be one of {trainers}, or your own.")
    return network, trainer


def setup_of(
    network: str | None,
    trainer: Any,
    network_settings: Mapping[str, Any] | None,
    trainer_settings: Mapping[str, Any] | None,
) -> tuple[str, Setup]:
    """The trainer's name, and the catalogue's settings with the user's overrides."""
    defaults = Layer(**default_layer())
    known = layers.resolve("arena", [("catalogue", defaults)])
    network, trainer = pair_of(network, trainer, known)
    shape, method = _plain(network_settings, "network_settings"), _plain(trainer_settings, "trainer_settings")
    name = key = trainer
    if is_own(trainer):
        reference = reference_of(trainer)
        if not isinstance(method.get("optimiser", {}), Mapping):
            raise UserError("trainer_settings.optimiser must be a dict of settings.")
        name, key = own.load(reference).__name__, "own"
        optimiser = {**method.get("optimiser", {}), "file": reference}
        method = layers.own_method(reference) | method | {"optimiser": optimiser}
    if network == NO_NETWORK and shape:
        raise UserError(f"{name} is a baseline, which has no network and so takes no network_settings.")
    # The other methods are left out, since a network may be too large for one and not for the next.
    methods = merge(defaults.methods, {key: method})
    shapes = {} if network == NO_NETWORK else {network: merge(defaults.networks[network], shape)}
    try:
        chosen = {key: layers.with_likeness(key, methods, f"fit.methods.{key}")}
        layer = validated(Layer, {"networks": shapes, "methods": chosen}, "fit")
        setup = layers.resolve("arena", [("fit", layer)]).get((network, key))
    except UserError as error:
        message = str(error).replace(f"config: fit.networks.{network}", "network_settings")
        message = message.replace(f"config: fit.methods.{key}", "trainer_settings")
        raise UserError(message.replace(f"config: fit: {key}", name)) from None
    if setup is None:
        raise UserError(f"trainer_settings leave {name} unable to train {network}.")
    require_room(setup, f"On this machine, {name} on {network}", psutil.virtual_memory().total / 1e6)
    return name, setup


def settings_of(setup: Setup) -> dict[str, Any]:
    """The two kinds of settings, as `setup_of` takes them."""
    if not setup.network:
        return {"network_settings": {}, "trainer_settings": {"baseline": setup.method.name}}
    return {"network_settings": setup.network.dump(), "trainer_settings": setup.method.dump()}


def _plain(settings: Any, name: str) -> dict[str, Any]:
    if not isinstance(settings, Mapping | None):
        raise UserError(f"{name} must be a dict of settings by name.")
    return own.plain(settings or {}, name)
