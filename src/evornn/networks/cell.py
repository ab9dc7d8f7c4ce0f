"""A user's cell, written in JAX, with a linear readout of its output. docs/extending.md has its contract.

The flat weights are the leaves of the cell's parameters, in JAX's order, and then a row for each output:
a weight for each of the cell's outputs, and a bias.
"""

import json
from typing import TYPE_CHECKING, Any

import numpy as np
from pydantic import BaseModel, ConfigDict

from evornn.contracts import Ports
from evornn.extras import extra
from evornn.user_code import loading
from evornn.user_code.functions import OwnFunctions

if TYPE_CHECKING:
    from evornn.networks.jax_cells.network import CellNetwork

NAME = "cell"
TRAINERS = ("search", "backpropagation", "relaxation", "ppo")
_TIMES_SLOWER = 60


class Settings(BaseModel):
    """The file, and whatever settings the cell has."""

    model_config = ConfigDict(extra="allow", frozen=True)

    file: str


def functions_of(reference: str) -> OwnFunctions:
    extra("jax", "A cell of your own")
    own = OwnFunctions(reference)
    own.require("init", "key", "inputs", "settings")
    own.require("step", "params", "state", "x")
    return own


def defaults(reference: str) -> dict[str, Any]:
    own = functions_of(reference)
    return loading.defaults(own.holder, own.name, reserved=("file",))


def build(
    settings: Settings, ports: Ports, rng: np.random.Generator | None = None, dtype: Any = None
) -> "CellNetwork":
    own = functions_of(settings.file)
    from evornn.networks.jax_cells import network, traced

    return network.CellNetwork(traced.of(own, json.dumps(settings.model_extra), ports), settings, ports)


def workload(settings: Settings) -> tuple[int, float, float]:
    """The trained weights, and what a step costs in multiply-adds and in activations."""
    weights = build(settings, Ports(1)).size
    return weights, _TIMES_SLOWER * weights, 0
