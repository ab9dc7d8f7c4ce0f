"""The outcome of a positive control: a problem that a method must solve."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Check:
    problem: str
    measure: str
    measured: float
    limit: float

    @property
    def passed(self) -> bool:
        return bool(self.measured <= self.limit)
