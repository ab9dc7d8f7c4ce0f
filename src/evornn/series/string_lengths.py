"""The n of each training string of the language aⁿbⁿcⁿ."""

import numpy as np
from pydantic import Field

from evornn.contracts import Columns, Section


class Settings(Section):
    length: int = Field(ge=2)
    """The strings are those from n = 1 to this."""


def generate(settings: Settings) -> Columns:
    return {"n": np.arange(1, settings.length + 1)}
