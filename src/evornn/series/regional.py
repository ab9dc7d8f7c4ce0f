"""Yearly figures for Spain's regions. `spain/README.md` credits their sources."""

from pathlib import Path
from typing import Literal

from pydantic import Field, ValidationInfo, field_validator

from evornn.contracts import Columns, Section
from evornn.series import files

DATA = Path(__file__).parent / "spain"


class Settings(Section):
    table: Literal["gdp_per_capita", "debt_pct_gdp"]
    first_year: int
    years: int = Field(ge=1)
    unit: float = Field(default=1.0, gt=0)
    """The figures are divided by this."""
    datasets: list[str] = Field(min_length=1)
    """The regions."""

    @property
    def length(self) -> int:
        return self.years

    @field_validator("first_year", "years")
    @classmethod
    def _lie_within_the_table(cls, value: int, info: ValidationInfo) -> int:
        if "table" in info.data:
            known = _table(info.data["table"])["year"]
            year = info.data["first_year"] + value - 1 if "first_year" in info.data else value
            if year not in known:
                raise ValueError(f"the table covers {known[0]:.0f} to {known[-1]:.0f}")
        return value

    @field_validator("datasets")
    @classmethod
    def _name_regions(cls, names: list[str], info: ValidationInfo) -> list[str]:
        regions = list(_table(info.data.get("table", "gdp_per_capita")))[1:]
        if len(set(names)) < len(names) or not set(names) <= set(regions):
            raise ValueError(f"it must list, once each, regions from {', '.join(regions)}")
        return names


def generate(settings: Settings) -> Columns:
    table = _table(settings.table)
    kept = (table["year"] >= settings.first_year) & (table["year"] < settings.first_year + settings.years)
    regions = {name: table[name][kept] / settings.unit for name in settings.datasets}
    return {"year": table["year"][kept]} | regions


def _table(name: str) -> Columns:
    return files.read(DATA / f"{name}.csv")
