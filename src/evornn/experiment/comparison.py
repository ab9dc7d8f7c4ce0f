"""The config of a comparison on one series, which the command and the Python API share."""

import copy
import re
from collections.abc import Collection, Mapping
from typing import Any

from evornn.errors import UserError
from evornn.experiment.condition import MOST_SEEDS
from evornn.fitting.catalogue import default_layer, load_catalogue
from evornn.fitting.merging import merge, with_likeness
from evornn.location import WORKFLOW, read_yaml
from evornn.optimisers import own
from evornn.tasks.forecasting import HELD_OUT

SERIES_FILE = "series.csv"
USUAL_HORIZON, SEASONAL_HORIZONS = 10, range(4, 61)
FEWEST_SEASONS = 3


def compared_layer() -> dict[str, Any]:
    """The entries of the catalogue that have the key `compare`, with that laid over their defaults."""
    catalogue, defaults = load_catalogue(), default_layer()
    networks = {
        name: merge(defaults["networks"][name], entry.compare)
        for name, entry in catalogue.networks.items()
        if entry.compare is not None
    }
    methods = {
        name: merge(with_likeness(name, defaults["methods"], f"catalogue.methods.{name}"), entry.compare)
        for name, entry in catalogue.methods.items()
        if entry.compare is not None
    }
    return copy.deepcopy({"networks": networks, "methods": methods})


def own_name(reference: str, taken: Collection[str]) -> str:
    """The method name of a user's optimiser, which is its class's or function's in snake case."""
    words = re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "_", own.load(reference).__name__)
    name = re.sub(r"[^a-z0-9]+", "_", words.lower()).strip("_")
    return name if name[:1].isalpha() and name not in taken else f"my_{name}"


def comparison_config(
    length: int,
    season_of_dates: int,
    asked: Mapping[str, int | None],
    optimisers: Mapping[str, str],
    prefix: str = "",
) -> dict[str, Any]:
    """`asked` has the user's horizon, season and seeds, which errors name with the `prefix`."""
    config: dict[str, Any] = read_yaml(WORKFLOW / "workflow" / "compare.yaml")["compare"] | compared_layer()
    longest = {"season": length // FEWEST_SEASONS, "horizon": int(HELD_OUT * length) // 2}
    for name, most in longest.items():
        if (asked[name] or 0) > most:
            raise UserError(f"{prefix}{name} is {asked[name]}, but {length} values can test at most {most}.")
    if (asked["seeds"] or 0) > MOST_SEEDS:
        raise UserError(f"{prefix}seeds is {asked['seeds']}; it must be at most {MOST_SEEDS:,}.")
    season = asked["season"] or (season_of_dates if season_of_dates <= longest["season"] else 1)
    usual = min(season if season in SEASONAL_HORIZONS else USUAL_HORIZON, longest["horizon"])
    config["task"] |= {"horizon": asked["horizon"] or usual, "season": season}
    config["series"] = {"series": {"source": "stored", "file": SERIES_FILE, "length": length}}
    config["seeds"] = asked["seeds"] or config["seeds"]
    methods = config["methods"]
    for name, file in optimisers.items():
        on_every_network = {"suits": list(config["networks"]), "start": "random"}
        methods[name] = methods["random_search"] | on_every_network | {"optimiser": {"file": file}}
    if 1 < season <= HELD_OUT * length:  # a longer one would leave tuning too few changes to learn
        config["task"]["signal"]["among"].append("seasonal_change")
    if season == 1:
        del methods["seasonal_persistence"]
    return config
