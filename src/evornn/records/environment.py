"""The versions and the CPU that a run was made with."""

import functools
import hashlib
import math
import platform
from importlib import metadata

import numpy as np
from scipy import linalg

from evornn import __version__
from evornn.kernels.compilation import cpu_name


@functools.cache
def environment() -> dict[str, str]:
    versions = {"evornn": __version__}
    versions |= {name: metadata.version(name) for name in ("numpy", "scipy", "numba")}
    machine = {"cpu": f"{platform.machine()} {cpu_name()}", "rounding": _rounding()}
    return versions | {"python": platform.python_version()} | machine


def _rounding() -> str:
    """A digest of a few results whose last bits depend on the BLAS and the C library at hand."""
    rng = np.random.default_rng(0)
    matrix, values = rng.standard_normal((130, 60)), rng.uniform(0.01, 0.99, 500)
    results = [
        matrix.T @ matrix,
        matrix @ matrix[0],
        linalg.lstsq(matrix, values[:130], lapack_driver="gelsy")[0],
    ]
    results += [function(values) for function in (np.exp, np.log, np.sin, np.tan, np.tanh, np.arctanh)]
    results.append(np.array([(math.log(value), value**0.3) for value in values]))
    return hashlib.sha256(b"".join(result.tobytes() for result in results)).hexdigest()[:12]
