"""What tables call methods, networks, series and columns."""

import functools
import re

from evornn.declarations import STUDIES, Study
from evornn.fitting.catalogue import load_catalogue
from evornn.location import read_yaml


@functools.cache
def _known() -> dict[str, dict[str, str]]:
    known: dict[str, dict[str, str]] = read_yaml(STUDIES / "names.yaml")
    return known


def method(study: Study, key: str) -> str:
    """A method that was added in the config alone goes by its key."""
    return study.methods[key].label if key in study.methods else key


def network(key: str) -> str:
    networks = load_catalogue().networks
    return networks[key].label if key in networks else key


def series(key: str) -> str:
    return _known()["series"].get(key) or key.replace("_", " ")


def words(key: str) -> str:
    return re.sub(r"[_.]", " ", key).replace("+", ", ").replace("=", ": ")


def header(study: Study, key: str) -> str:
    """Each part of a column's name that has a name of its own takes it, and the rest become words."""
    known = {name: each.label for name, each in study.methods.items()} | _known()["series"]
    known |= _known()["columns"]
    parts = "|".join(map(re.escape, sorted(known, key=len, reverse=True)))
    text = re.sub(rf"(?<![^_])({parts})(?![^_])", lambda part: known[part[0]], key).replace("_", " ")
    return text[:1].upper() + text[1:]
