"""The Rössler system (Saadat et al. 2017, equation 12)."""

from evornn.contracts import Columns
from evornn.series.flows import FlowSettings, follow


class Settings(FlowSettings):
    d: float = 0.15
    e: float = 0.2
    f: float = 10.0

    def derivative(self, x: float, y: float, z: float) -> tuple[float, float, float]:
        return -z - y, x + self.d * y, self.e + z * (x - self.f)


def generate(settings: Settings) -> Columns:
    return follow(settings.derivative, settings)
