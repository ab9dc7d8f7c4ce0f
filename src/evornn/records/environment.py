"""The versions and the CPU that a run was made with."""

import functools
import platform
from importlib import metadata

from evornn import __version__
from evornn.kernels.compilation import cpu_name

ARITHMETIC = "1"
"""Raise it with a change to the bits of the runs, so that `verify` knows which references it can train."""


@functools.cache
def environment() -> dict[str, str]:
    versions = {"evornn": __version__, "arithmetic": ARITHMETIC}
    versions |= {name: metadata.version(name) for name in ("numpy", "scipy", "numba")}
    return versions | {"python": platform.python_version(), "cpu": f"{platform.machine()} {cpu_name()}"}
