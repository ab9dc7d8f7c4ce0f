"""What a user can say about a file, and what comes back."""

from dataclasses import dataclass, replace
from typing import Any, ClassVar, Literal

import numpy as np
import pandas as pd
from pydantic import Field, field_validator

from evornn.contracts import Array, Section
from evornn.reading import calendar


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

    def completed(self) -> "Series":
        """With a missing value for each absent date, and notes on what is missing."""
        series, notes = self, list(self.notes)
        if self.times is not None:
            times, values = calendar.with_absent_dates(self.times, self.values)
            series = replace(self, times=times, values=values)
            if absent := len(times) - len(self.times):
                notes.append(f"Took {absent} absent date(s) for missing values.")
            elif len(times) > 2 and (skips := calendar.skips(times)):
                notes.append(
                    f"In {skips} place(s) the dates skip ahead, which is too often or too far to fill. "
                    "The rows are taken as consecutive steps, and the dates give no season."
                )
        if gaps := int(np.isnan(series.values).sum()):
            notes.append(f"Filled {gaps} missing value(s) from earlier ones.")
        return replace(series, notes=notes)

    def iso_times(self, times: pd.DatetimeIndex) -> list[str]:
        """Dates alone, unless the series has times of day."""
        days_only = self.times is not None and self.times.is_normalized
        return [time.date().isoformat() if days_only else time.isoformat() for time in times]
