"""All that we use of Numba beyond its public interface. It is why pyproject.toml bounds the version."""

import contextlib
import pickle
from pathlib import Path
from typing import Any

import numba
from filelock import FileLock
from numba.core import caching, cgutils
from numba.core.typing.templates import AttributeTemplate, infer_getattr

LEAN = {"_nrt": False, "no_cfunc_wrapper": True}
"""Kernels work on their caller's arrays, and need no reference counts. None is called from C."""
PIECE = {**LEAN, "no_cpython_wrapper": True, "forceinline": True}

declare_function = cgutils.get_or_insert_function
allocate_on_stack = cgutils.alloca_once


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
        with contextlib.suppress(OSError), FileLock(Path(self.cache_path).parent / "lock"):
            super().save_overload(sig, data)


def cache_in(folder: Path, compiled: Any) -> None:
    """Numba has one folder for the whole process, and a user's own kernels must keep theirs."""
    users_folder = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder)
    try:
        compiled._cache = _SharedCache(compiled.py_func)
    finally:
        numba.config.CACHE_DIR = users_folder


def type_whole_number_attributes(kind: type) -> None:
    """Makes each name in an instance's `values` an attribute of that Numba type."""

    @infer_getattr
    class Attributes(AttributeTemplate):
        key = kind

        def generic_resolve(self, instance: Any, name: str) -> Any:
            return numba.intp if name in instance.values else None


def raise_if(context: Any, builder: Any, status: Any) -> None:
    """Leaves the kernel with the exception that Python has set, unless the status is zero."""
    with cgutils.if_unlikely(builder, cgutils.is_not_null(builder, status)):
        context.call_conv.return_exc(builder)
