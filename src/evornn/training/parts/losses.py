"""Which losses a trainer can minimise."""

from evornn.contracts import Loss, LossName
from evornn.errors import UserError

DIFFERENTIABLE: tuple[LossName, ...] = ("squared", "absolute")
SOLVABLE: tuple[LossName, ...] = ("squared",)


def require_loss(trainer: str, losses: tuple[LossName, ...], loss: Loss) -> None:
    if loss not in losses:
        given = "a function" if callable(loss) else repr(loss)
        raise UserError(
            f"loss is {given}, but {trainer} can minimise only the {' or '.join(losses)} error. "
            "Use a search, such as cma_es, which takes any loss."
        )
