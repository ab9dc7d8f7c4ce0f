"""Several series in one file, a column each, so that one job runs on them all. Shorter ones end in NaN."""

from types import ModuleType
from typing import Any

import numpy as np
from pydantic import ConfigDict, Field, field_validator, model_validator

from evornn import exact, plugins
from evornn.contracts import Array, Columns, Section
from evornn.errors import UserError
from evornn.streams import Stream

SHORTEST = 30


class Member(Section):
    """Any other key is a setting of its source."""

    model_config = ConfigDict(extra="allow")

    source: str
    take: str = "x"
    """The source's column."""
    every: int = Field(default=1, ge=1)
    last: int | None = Field(default=None, ge=1)
    log: bool = False
    noise: float = Field(default=0.0, ge=0)
    """The standard deviation of added noise, as a share of the series' own."""

    @property
    def module(self) -> ModuleType:
        return plugins.load("series", self.source)

    @property
    def settings(self) -> Any:
        return self.module.Settings(**self.model_extra or {})

    @property
    def length(self) -> int:
        whole: int = -(-self.settings.length // self.every)
        return min(whole, self.last or whole)

    @model_validator(mode="after")
    def _suit_the_source(self) -> "Member":
        if self.length < SHORTEST:
            raise ValueError(f"it has {self.length} values, and needs {SHORTEST}")
        return self


class Settings(Section):
    datasets: dict[str, Member] = Field(min_length=1)

    @field_validator("datasets", mode="before")
    @classmethod
    def _drop_nulls(cls, members: Any) -> Any:
        if not isinstance(members, dict):
            return members
        return {name: member for name, member in members.items() if member is not None}

    @property
    def length(self) -> int:
        """The mean length, for the estimate of a job's cost."""
        return sum(member.length for member in self.datasets.values()) // len(self.datasets)


def generate(settings: Settings) -> Columns:
    columns = {name: _values(name, member) for name, member in settings.datasets.items()}
    longest = max(map(len, columns.values()))
    padding = {name: (0, longest - len(values)) for name, values in columns.items()}
    return {name: np.pad(columns[name], padding[name], constant_values=np.nan) for name in columns}


def _values(name: str, member: Member) -> Array:
    columns = member.module.generate(member.settings)
    if member.take not in columns:
        raise UserError(f"config: {name}.take is {member.take!r}; it must be one of {', '.join(columns)}.")
    values = columns[member.take][:: member.every][-member.length :]
    values = exact.log(values) if member.log else values
    draws = Stream(list(name.encode())).standard_normal(len(values))
    return np.asarray(values + member.noise * values.std() * draws)
