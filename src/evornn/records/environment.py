"""The versions and the CPU that a run was made with."""

import functools
import platform
from importlib import metadata

from evornn.kernels.compilation import cpu_name


@functools.cache
def environment() -> dict[str, str]:
    versions = {name: metadata.version(name) for name in ("evornn", "numpy", "scipy", "numba")}
    return versions | {"python": platform.python_version(), "cpu": f"{platform.machine()} {cpu_name()}"}
