"""Turns whatever is wrong in the config into one line that names the key."""

import difflib
import functools
import operator
from collections.abc import Iterable, Mapping
from types import ModuleType
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from evornn import plugins
from evornn.errors import UserError
from evornn.experiment import ranges

Model = TypeVar("Model", bound=BaseModel)
MOST_OF_ANY_COUNT = 100_000_000


def bad_value(key: str, value: object, remedy: object) -> UserError:
    return UserError(f"config: {key} is {value!r}; {remedy}.")


def unknown_key(key: str, known: Iterable[str]) -> UserError:
    options = sorted(known)
    near = difflib.get_close_matches(key.rpartition(".")[2], options, n=1)
    hint = f" Did you mean {near[0]}?" if near else f" Known here: {', '.join(options)}." if options else ""
    return UserError(f"config: {key} is not a known key.{hint}")


def plugin(package: str, name: object, key: str) -> ModuleType:
    try:
        return plugins.load(package, name)
    except ValueError as error:
        raise bad_value(key, name, error) from None


def validated(model: type[Model], values: object, key: str) -> Model:
    try:
        section = model.model_validate(values)
    except ValidationError as failure:
        # A misspelt key also leaves the right one missing; the misspelling is the cause.
        error = min(failure.errors(), key=lambda error: error["type"] != "extra_forbidden")
        place = ".".join(filter(None, [key, *map(str, error["loc"])]))
        if error["type"] == "extra_forbidden":
            raise unknown_key(place, _siblings(model, values, error["loc"][:-1])) from None
        if error["type"] == "missing":
            raise UserError(f"config: {place} is missing.") from None
        remedy = error["msg"].removeprefix("Value error, ").replace("Input should", "it must")
        if error["type"] in ("model_type", "dict_type"):
            remedy = "it must be a section of keys and values"
        if isinstance(error["input"], Mapping):
            raise UserError(f"config: {place}: {remedy}.") from None
        raise bad_value(place, error["input"], remedy[0].lower() + remedy[1:]) from None
    _require_modest_counts(section, key)
    return section


def _require_modest_counts(section: BaseModel, key: str) -> None:
    """Bounds every whole number except a seed. The settings of a user's optimiser are not checked."""
    for name, value in () if section.model_extra and getattr(section, "file", None) else section:
        place = f"{key}.{name}".lstrip(".")
        if isinstance(value, BaseModel):
            _require_modest_counts(value, place)
        elif isinstance(value, int) and value > MOST_OF_ANY_COUNT and name != "seed":
            raise bad_value(place, value, f"it must be at most {MOST_OF_ANY_COUNT:,}")


def resolved(model: type[BaseModel], values: Mapping[str, Any], key: str) -> dict[str, Any]:
    """Settings with their defaults filled in. A range stays a range, and its extremes must be valid."""
    found = {
        path: validated(ranges.Range, written, ".".join((key, *path)))
        for path, written in ranges.find(values)
    }
    lowest = {path: span.extremes[0] for path, span in found.items()}
    for path, span in found.items():
        for extreme in span.extremes:
            validated(model, ranges.fill(values, lowest | {path: extreme}), key)
        validated(model, ranges.fill(values, lowest | {path: span.at(0.37)}), key)
    settings = validated(model, ranges.fill(values, lowest), key).model_dump(mode="json")
    return ranges.fill(settings, {path: span.dump() for path, span in found.items()})


def _siblings(model: Any, values: Any, parents: tuple[int | str, ...]) -> list[str]:
    if parents[-1:] == ("optimiser",):
        name = functools.reduce(operator.getitem, parents, values)["name"]
        return list(plugins.load("optimisers", name).Settings.model_fields)
    for parent in parents:
        field = getattr(model, "model_fields", {}).get(parent)
        model = field.annotation if field else getattr(model, "__args__", [None])[-1]
    return list(getattr(model, "model_fields", ()))
