"""Four real series that come with statsmodels. CITATION.cff credits their sources."""

import importlib
from typing import Literal

from evornn.contracts import Columns, Section

_LENGTHS = {"sunspots": 309, "co2": 526, "elnino": 732, "nile": 100}


class Settings(Section):
    name: Literal["sunspots", "co2", "elnino", "nile"]

    @property
    def length(self) -> int:
        return _LENGTHS[self.name]


def generate(settings: Settings) -> Columns:
    table = importlib.import_module(f"statsmodels.datasets.{settings.name}").load_pandas().data
    if settings.name == "co2":  # by week, with gaps
        return {"x": table["co2"].resample("MS").mean().ffill().to_numpy()}
    return {"x": table.iloc[:, 1:].to_numpy(float).ravel()}  # a row a year, of one value or twelve
