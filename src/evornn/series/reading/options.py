"""What a user can say about a file, and what comes back."""

from dataclasses import dataclass
from typing import Any, ClassVar, Literal

import pandas as pd
from pydantic import Field, field_validator

from evornn.contracts import Array, Section


class ReadOptions(Section):
    column: list[str] = Field(default_factory=list)
    """A column's name or number, or a row's label. Stacked series with several columns need two."""
    decimal: Literal[".", ","] | None = None
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    missing: list[str] = Field(default_factory=list)
    """Further marks of a missing value. With any, no number is guessed to be one."""
    sheet: str | None = None
    encoding: str | None = None
    needs_zones: ClassVar[bool] = False
    """Whether the times may be changed to another zone, so that even midnight keeps its own."""

    @field_validator("column", "missing", mode="before")
    @classmethod
    def _as_texts(cls, value: Any) -> Any:
        return [str(each) for each in (value if isinstance(value, list) else [value])]


@dataclass(frozen=True)
class Series:
    column: str
    values: Array
    """The values in time order, from the first value to the last. NaN marks a missing one."""
    times: pd.DatetimeIndex | None
    """The times have a zone if the file states one. If not, an hour may repeat when summer time ends."""
    notes: list[str]
    """Each thing that was skipped, reordered or inferred."""

    def iso_times(self, times: pd.DatetimeIndex) -> list[str]:
        """Dates alone, unless the series has times of day."""
        days_only = self.times is not None and self.times.is_normalized
        return [time.date().isoformat() if days_only else time.isoformat() for time in times]
