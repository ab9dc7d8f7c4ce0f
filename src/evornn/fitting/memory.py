"""What a run holds in memory, so that one that could not fit is refused before it starts."""

from evornn.errors import UserError
from evornn.fitting.method import Method

MOST_MEGABYTES = 32_000
_POPULATIONS = ("population", "particles", "memory_size", "subpopulation")


def working_megabytes(method: Method, steps: int = 0) -> int:
    """For a method with no ranges."""
    network, trainer, settings = method.network, method.trainer, method.trainer.settings
    weights = network.module.workload(network.settings)[0] if network else 0
    optimiser = settings.optimiser if trainer.optimiser else None
    members = max(getattr(optimiser, name, None) or 0 for name in _POPULATIONS)
    vectors = max(600 if trainer.optimiser == "random_search" else 250, 4 * members)
    numbers = vectors * weights + 30 * steps
    if trainer.optimiser in ("chc", "clearing"):  # the distance between each pair
        numbers += members**2
    if trainer.optimiser == "cma_es" and weights <= settings.optimiser.largest_full_matrix:
        numbers += 4 * weights**2
    if method.network_name == "esn":
        numbers += weights * (5 * weights + 8 * steps)
    if network and trainer.name == "rtrl":  # each unit's derivatives, old and new, in every lane
        numbers += 8 * network.settings.hidden * weights
    if trainer.name in ("backpropagation", "relaxation"):  # the states of each window
        numbers += 10 * settings.unroll * settings.batch * round(weights**0.5)
    return round(8e-6 * numbers)


def require_room(method: Method, name: str, megabytes: float = MOST_MEGABYTES) -> None:
    """Tuning may pick the largest value of every range."""
    largest = {
        path: max(span.extremes, key=lambda value: value if isinstance(value, int | float) else 0)
        for path, span in method.ranges.items()
    }
    needed = working_megabytes(method.tuned(largest))
    if needed > megabytes:
        raise UserError(
            f"{name} would need about {needed / 1000:,.0f} GB, and the limit is {megabytes / 1000:,.0f} GB. "
            "Choose a smaller network, population or batch, or another trainer."
        )
