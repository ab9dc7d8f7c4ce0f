"""The outcome of a positive control: a problem that a method must solve."""

from dataclasses import dataclass

CHECK_COLUMNS = ("method", "problem", "measure", "measured", "limit", "passed", "protocol")


@dataclass(frozen=True)
class Check:
    problem: str
    measure: str
    measured: float
    limit: float
    protocol: str | None = None
    """It is set where the check applies to the method under one protocol alone."""

    @property
    def passed(self) -> bool:
        return bool(self.measured <= self.limit)
