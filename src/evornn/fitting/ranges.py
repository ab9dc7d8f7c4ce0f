"""Settings that are tuned: a range stands where the value would."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from pydantic import Field, model_validator

from evornn.contracts import Section
from evornn.streams import stream

Key = tuple[str, ...]
"""The path of a setting within nested sections."""
_EDGE = 0.05


class Range(Section):
    between: tuple[float, float] | None = None
    log_between: tuple[float, float] | None = None
    among: list[Any] | None = Field(default=None, min_length=1)

    @model_validator(mode="after")
    def _check(self) -> "Range":
        ends = self.between or self.log_between
        if [self.between, self.log_between, self.among].count(None) != 2:
            raise ValueError("a range has exactly one of between, log_between and among")
        if ends and not ends[0] < ends[1]:
            raise ValueError("a range must go from low to high")
        if self.log_between and self.log_between[0] <= 0:
            raise ValueError("a range of logs must lie above 0")
        return self

    @property
    def extremes(self) -> list[Any]:
        return list(self.among or self.between or self.log_between or ())

    def dump(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_none=True)

    def at(self, position: float) -> Any:
        """The value at a position from 0 to 1."""
        if self.among:
            return self.among[min(int(position * len(self.among)), len(self.among) - 1)]
        low, high = self.extremes
        value = low * math.pow(high / low, position) if self.log_between else low + position * (high - low)
        return min(max(float(f"{value:.4g}"), low), high)

    def is_at_edge(self, value: Any) -> bool:
        """Whether a better value may lie beyond the range. A short or unordered list has no edge."""
        if self.among:
            ordered = len(self.among) > 2 and all(isinstance(option, int | float) for option in self.among)
            return ordered and value in (min(self.among), max(self.among))
        return not self.at(_EDGE) < value < self.at(1 - _EDGE)


def is_range(value: object) -> bool:
    return isinstance(value, Mapping) and any(key in value for key in Range.model_fields)


def find(settings: Mapping[str, Any], above: Key = ()) -> Iterator[tuple[Key, Any]]:
    """Every range in nested settings, as written, in the order of their paths."""
    for key, value in sorted(settings.items(), key=lambda pair: str(pair[0])):
        if is_range(value):
            yield (*above, key), value
        elif isinstance(value, Mapping):
            yield from find(value, (*above, key))


def fill(settings: Mapping[str, Any], values: Mapping[Key, Any]) -> dict[str, Any]:
    """A copy, which shares the sections that do not change."""
    filled = dict(settings)
    for (*parents, key), value in values.items():
        section = filled
        for parent in parents:
            section[parent] = dict(section[parent])
            section = section[parent]
        section[key] = value
    return filled


def lowest(spans: Mapping[Key, Range]) -> dict[Key, Any]:
    return {path: span.extremes[0] for path, span in spans.items()}


def at(spans: Mapping[Key, Range], position: float) -> dict[Key, Any]:
    return {path: span.at(position) for path, span in spans.items()}


def named(part: str, by_path: Mapping[Key, Any]) -> dict[Key, Any]:
    """Each path, as a path from the section above."""
    return {(part, *path): value for path, value in by_path.items()}


def within(part: str, by_path: Mapping[Key, Any]) -> dict[Key, Any]:
    """The inverse of `named`."""
    return {path[1:]: value for path, value in by_path.items() if path[0] == part}


def draw_trials(spans: Mapping[Key, Range], count: int, *names: str | int) -> list[dict[Key, Any]]:
    """A Latin hypercube: each range is cut into `count` equal parts, and each part is tried once.

    A setting's draws depend on its path and the names alone, so methods that share a range share its luck.
    """
    trials: list[dict[Key, Any]] = [{} for _ in range(count)]
    for path, span in spans.items():
        rng = stream(*names, *path)
        positions = (rng.permutation(count) + rng.random(count)) / count
        for trial, position in zip(trials, positions.tolist(), strict=True):
            trial[path] = span.at(position)
    return trials
