"""The catalogue's default settings, as a layer of the config."""

import copy
from typing import Any

from evornn.report.catalogue import load_catalogue


def default_layer(arena_only: bool = False) -> dict[str, Any]:
    catalogue = load_catalogue()
    networks = {
        name: entry.settings for name, entry in catalogue.networks.items() if entry.settings is not None
    }
    methods = {
        name: entry.settings | ({"suits": entry.suits} if entry.suits else {})
        for name, entry in catalogue.methods.items()
        if entry.in_arena or not arena_only
    }
    return copy.deepcopy({"networks": networks, "methods": methods})
