"""The Lorenz system (Saadat et al. 2017, equation 11)."""

from evornn.contracts import Columns
from evornn.series.flows import FlowSettings, follow


class Settings(FlowSettings):
    a: float = 10.0
    b: float = 28.0
    c: float = 8 / 3

    def derivative(self, x: float, y: float, z: float) -> tuple[float, float, float]:
        return self.a * (y - x), self.b * x - y - x * z, x * y - self.c * z


def generate(settings: Settings) -> Columns:
    return follow(settings.derivative, settings)
