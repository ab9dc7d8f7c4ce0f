"""Refuses a run that could not fit in memory, before it starts."""

from evornn.errors import UserError
from evornn.experiment.cost import working_megabytes
from evornn.experiment.setups import Setup

MOST_MEGABYTES = 32_000


def require_room(setup: Setup, name: str, megabytes: float = MOST_MEGABYTES) -> None:
    """Tuning may pick the largest value of every range."""
    largest = {
        path: max(span.extremes, key=lambda value: value if isinstance(value, int | float) else 0)
        for path, span in setup.ranges.items()
    }
    needed = working_megabytes(setup.tuned(largest) if largest else setup)
    if needed > megabytes:
        raise UserError(
            f"{name} would need about {needed / 1000:,.0f} GB, and the limit is {megabytes / 1000:,.0f} GB. "
            "Choose a smaller network, population or batch, or another trainer."
        )
