"""A series that follows three differential equations."""

from collections.abc import Callable

import numpy as np
from pydantic import Field

from evornn.contracts import Columns, Section
from evornn.errors import UserError
from evornn.series.runge_kutta import State, fourth_order


class FlowSettings(Section):
    length: int = Field(ge=1)
    step: float = Field(gt=0)
    start: tuple[float, float, float]
    transient: int = Field(default=0, ge=0)
    """The steps that are dropped at the start."""


def follow(derivative: Callable[..., State], settings: FlowSettings) -> Columns:
    states = fourth_order(derivative, settings.start, settings.step, settings.transient + settings.length - 1)
    if not np.isfinite(states).all():
        raise UserError(f"The series overflows with a step of {settings.step}. Take a smaller step.")
    return dict(zip("xyz", states[settings.transient :].T, strict=True))
