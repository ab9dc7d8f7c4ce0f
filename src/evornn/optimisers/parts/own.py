"""An optimiser from a user's own file."""

import contextlib
import functools
import importlib.util
import inspect
import sys
import traceback
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from evornn.contracts import Array
from evornn.errors import UserError

_GIVEN: dict[str, type] = {}


def split(reference: str) -> tuple[Path, str]:
    """The file and the class of `mine.py:Mine`. The class may be left out."""
    file, _, name = reference.rpartition(":")
    return (Path(file), name) if file and name.isidentifier() else (Path(reference), "")


def reference_to(kind: type) -> str:
    """Lets settings name a class that has no file, such as a notebook's."""
    _GIVEN[f"<class {kind.__name__}>"] = kind
    return f"<class {kind.__name__}>"


def load(reference: str) -> type:
    if reference in _GIVEN:
        return _GIVEN[reference]
    path, name = split(reference)
    module = _import(path.resolve())
    classes = {key: kind for key, kind in vars(module).items() if isinstance(kind, type)}
    if name:
        if name not in classes:
            raise UserError(f"{path} has no class {name}.")
        return classes[name]
    own = {kind for kind in classes.values() if kind.__module__ == module.__name__}
    found = sorted((kind for kind in own if hasattr(kind, "ask")), key=lambda kind: kind.__name__)
    if not found:
        raise UserError(f"{path} has no class with the methods ask and tell.")
    if len(found) > 1:
        raise UserError(
            f"{path} has {len(found)} classes with ask. Name one, as in {path}:{found[-1].__name__}."
        )
    return found[0]


def defaults(kind: type) -> dict[str, Any]:
    given = getattr(kind, "defaults", {})
    if not isinstance(given, Mapping) or not all(isinstance(key, str) for key in given):
        raise UserError(f"{kind.__name__}.defaults must be a dict of settings by name.")
    if given.keys() & {"name", "file"}:
        raise UserError(f"{kind.__name__}.defaults cannot have a setting called name or file.")
    return dict(given)


@functools.cache
def _import(path: Path) -> Any:
    specification = importlib.util.spec_from_file_location(f"_evornn_own_{len(sys.modules)}", path)
    if not path.is_file() or specification is None:
        raise UserError(f"{path} {'is not a .py file' if path.exists() else 'does not exist'}.")
    module = sys.modules[specification.name] = importlib.util.module_from_spec(specification)
    sys.path.append(str(path.parent))  # so that it can import its neighbours
    with _blamed(f"Importing {path.name}", str(path)):
        exec(compile(path.read_bytes(), path, "exec"), vars(module))  # a cached .pyc can miss a quick edit
    return module


@contextlib.contextmanager
def _blamed(what: str, file: str) -> Iterator[None]:
    try:
        yield
    except (Exception, SystemExit) as error:
        lines = [
            frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file
        ]
        place = f" ({Path(file).name}, line {lines[-1]})" if lines else ""
        raise UserError(f"{what} raised {type(error).__name__}: {error}{place}.") from error


class Own:
    """Turns what goes wrong in the user's class into a line that says where."""

    def __init__(self, kind: type, problem: Any, settings: dict[str, Any], rng: np.random.Generator) -> None:
        self.name = name = kind.__name__
        for method in ("ask", "tell"):
            if not callable(getattr(kind, method, None)):
                raise UserError(f"{name} has no method {method}. It needs ask() and tell(losses).")
        try:
            inspect.signature(kind).bind(problem, settings, rng)
        except (TypeError, ValueError):
            raise UserError(f"{name} must be made as {name}(problem, settings, rng).") from None
        self._file = getattr(getattr(getattr(kind, "ask", None), "__code__", None), "co_filename", "")
        with _blamed(f"{name}(problem, settings, rng)", self._file):
            self._optimiser = kind(problem, settings, rng)

    def ask(self) -> Array:
        with _blamed(f"{self.name}.ask()", self._file):
            candidates = self._optimiser.ask()
        try:
            return np.array(candidates, dtype=np.float64)
        except (TypeError, ValueError):
            raise UserError(f"{self.name}.ask() must give an array of numbers, a row a candidate.") from None

    def tell(self, losses: Array) -> None:
        with _blamed(f"{self.name}.tell(losses)", self._file):
            self._optimiser.tell(losses.copy())
