"""Running a network on its own outputs."""

import numpy as np

from evornn.contracts import Array
from evornn.errors import UserError


def require_feedback(inputs: int, outputs: int) -> None:
    if outputs > inputs:
        raise UserError(
            f"The network cannot run on its own output: its {outputs} outputs are fed back as its first "
            f"inputs, and it has only {inputs}. Train it with the latest value of each output as an input."
        )


def extended(inputs: Array, outputs: int, steps: int) -> Array:
    """The inputs, with the last row repeated so that `steps` outputs can be generated."""
    require_feedback(inputs.shape[1], outputs)
    return np.pad(inputs, ((0, steps - 1), (0, 0)), "edge")
