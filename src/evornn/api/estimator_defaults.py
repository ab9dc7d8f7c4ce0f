"""The estimator's network settings. The catalogue's suit the arena's tasks, which all have one input."""

from typing import Any


def network_defaults(network: str, inputs: int, is_solved: bool) -> dict[str, Any]:
    """`is_solved` says that least squares fits the readout, which then costs little for more weights."""
    if network != "esn":
        return {}
    spread = inputs**-0.5  # keeps a unit's net input the same size, however many inputs there are
    settings = {
        "spectral_radius": 0.9,
        "bias": 0.3,
        "leak": {"among": [0.05, 0.3, 1, 1]},  # most systems are fast, so 1 has half of the trials
        "input_scale": {"log_between": [0.03 * spread, 2 * spread]},
        "direct": True,
    }
    return settings | ({"units": min(max(100, 2 * inputs), 500)} if is_solved else {})
