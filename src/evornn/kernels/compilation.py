"""How kernels are compiled, cached and kept out of timings."""

import contextlib
import functools
import hashlib
import os
import pickle
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import llvmlite.binding as llvm
import numba
from filelock import FileLock
from numba.core import caching, event

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels work on arrays that their caller made. Without Numba's runtime they cannot allocate,
# and they spend nothing on reference counts.
_OPTIONS = {"error_model": "numpy", "_nrt": False}


def cpu_features() -> str:
    """The features that Numba compiles for, which NUMBA_CPU_NAME can narrow."""
    if numba.config.CPU_NAME:
        wide = any(name in numba.config.CPU_NAME for name in ("avx512", "icelake", "sapphire", "znver4"))
        return str(numba.config.CPU_FEATURES or ("+avx512f" if wide else ""))
    return str(llvm.get_host_cpu_features().flatten())


def cpu_name() -> str:
    return str(numba.config.CPU_NAME or llvm.get_host_cpu_name())


@functools.cache
def cache_folder() -> Path:
    """The folder is keyed by all compiled source, since Numba's cache misses a change in a callee."""
    digest = hashlib.sha256(f"{numba.__version__} {cpu_name()} {cpu_features()}".encode())
    for path in sorted(Path(__file__).parents[1].rglob("*.py")):
        source = path.read_bytes()
        if b"evornn.kernels" in source or path.parent.name == "kernels":
            digest.update(source)
    home = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    folder = Path(numba.config.CACHE_DIR or home / "evornn") / digest.hexdigest()[:16]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix="evornn-"))
    return folder


class _SharedCache(caching.FunctionCache):
    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """Numba would first import its whole compiler, which is half of a short job's time."""
        try:
            return self._load_overload(sig, target_context)
        except (EOFError, pickle.UnpicklingError):  # a kill or a full disk cut a file short
            with contextlib.suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        """Two jobs that save different signatures could pick one file. A full disk only costs time."""
        with contextlib.suppress(OSError), FileLock(cache_folder() / "lock"):
            super().save_overload(sig, data)


def kernel(function: Function) -> Function:
    """Compile on first use, without fast-math, and keep the machine code on disk."""
    compiled = numba.njit(**_OPTIONS)(function)
    folder, shared_folder = cache_folder(), numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder)
    try:
        compiled._cache = _SharedCache(function)
    finally:
        numba.config.CACHE_DIR = shared_folder
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """A piece of a kernel, compiled into its callers."""
    return cast(Function, numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function))


class Stopwatch(event.Listener):
    """Measures the CPU seconds of a block, less those spent compiling or loading kernels."""

    seconds = 0.0

    def __enter__(self) -> "Stopwatch":
        self._depth = 0
        self.seconds = -time.process_time()
        event.register("numba:compiler_lock", self)
        return self

    def __exit__(self, *_: object) -> None:
        event.unregister("numba:compiler_lock", self)
        self.seconds += time.process_time()

    def on_start(self, _: object) -> None:
        if self._depth == 0:
            self.seconds += time.process_time()
        self._depth += 1

    def on_end(self, _: object) -> None:
        self._depth -= 1
        if self._depth == 0:
            self.seconds -= time.process_time()
