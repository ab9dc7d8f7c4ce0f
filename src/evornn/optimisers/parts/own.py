"""An optimiser from a user's own file."""

import contextlib
import inspect
import json
import traceback
from collections.abc import Callable, Collection, Iterator, Mapping
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from evornn.contracts import Array
from evornn.errors import UserError
from evornn.optimisers.parts import watchdog
from evornn.optimisers.parts.own_module import OwnModule, Stamp

Scope = Callable[[], contextlib.AbstractContextManager[None]]
_GIVEN: dict[str, Any] = {}
_IMPORTED: dict[Path, OwnModule] = {}


def split(reference: str) -> tuple[Path, str]:
    """The file and the class or function of `mine.py:Mine`. The latter may be left out."""
    file, _, name = reference.rpartition(":")
    return (Path(file), name) if file and name.isidentifier() else (Path(reference), "")


def reference_to(kind: Any) -> str:
    """Lets settings name a class or function that has no file, such as a notebook's."""
    reference = f"<{'class' if isinstance(kind, type) else 'function'} {kind.__name__}>"
    _GIVEN[reference] = kind
    return reference


def is_class_or_function(member: object) -> bool:
    return isinstance(member, type) or inspect.isfunction(member)


def load(reference: str) -> Any:
    """A class with ask and tell or, where the file has none, a function that takes an objective."""
    if reference in _GIVEN:
        return _GIVEN[reference]
    path, name = split(reference)
    module = _import(path.resolve())
    members = {key: member for key, member in vars(module).items() if is_class_or_function(member)}
    if name:
        if name not in members:
            raise UserError(f"{path} has no class {name}, and no such function.")
        return members[name]
    own = {member for member in members.values() if member.__module__ == module.__name__}
    classes = {kind for kind in own if isinstance(kind, type) and hasattr(kind, "ask")}
    classes -= {base for kind in classes for base in kind.__mro__[1:]}
    found = sorted(classes or filter(_takes_an_objective, own), key=lambda kind: kind.__name__)
    if not found:
        raise UserError(
            f"{path} has no class with the methods ask and tell, and no function such as "
            "mine(objective, problem, settings, rng)."
        )
    if len(found) > 1:
        what = "classes with ask" if classes else "functions that take an objective"
        raise UserError(f"{path} has {len(found)} {what}. Name one, as in {path}:{found[-1].__name__}.")
    return found[0]


def _takes_an_objective(member: Any) -> bool:
    is_public = inspect.isfunction(member) and not member.__name__.startswith("_")
    return is_public and list(inspect.signature(member).parameters)[:1] == ["objective"]


def defaults(kind: Any) -> dict[str, Any]:
    """The optimiser's default settings, as they will read back from a record."""
    made = getattr(getattr(kind, "__dataclass_fields__", {}).get("defaults"), "default_factory", None)
    given = made() if callable(made) else getattr(kind, "defaults", {})
    if not isinstance(given, Mapping) or not all(isinstance(key, str) for key in given):
        raise UserError(f"{kind.__name__}.defaults must be a dict of settings by name.")
    if given.keys() & {"name", "file"}:
        raise UserError(f"{kind.__name__}.defaults cannot have a setting called name or file.")
    return plain(given, f"{kind.__name__}.defaults")


def plain(settings: Mapping[str, Any], name: str) -> dict[str, Any]:
    try:
        return dict(json.loads(json.dumps(dict(settings), default=lambda value: value.tolist())))
    except (AttributeError, TypeError, ValueError):
        raise UserError(f"{name} may hold only numbers, text, lists and dicts.") from None


def scope_of(reference: str) -> Scope:
    """What every call into the optimiser runs within. It must have been loaded."""
    return contextlib.nullcontext if reference in _GIVEN else _IMPORTED[split(reference)[0].resolve()].running


def files_read() -> dict[Path, Stamp]:
    """What the users' optimisers have read in this process, beside their own files."""
    return {path: stamp for imported in _IMPORTED.values() for path, stamp in imported.reads.items()}


def _import(path: Path) -> ModuleType:
    """Imports a file again once it, or a file that it has read, has been edited."""
    if not path.is_file() or path.suffix != ".py":
        raise UserError(f"{path} {'is not a .py file' if path.exists() else 'does not exist'}.")
    source, imported = path.read_bytes(), _IMPORTED.get(path)
    if not (imported and imported.source == source and imported.is_current()):
        imported = OwnModule(path, source)
        with (
            imported.running(),
            locating_errors(f"Importing {path.name}", {str(path)}, watchdog.IMPORT_SECONDS),
        ):
            exec(compile(source, path, "exec"), vars(imported.module))
        _IMPORTED[path] = imported
    return imported.module


@contextlib.contextmanager
def locating_errors(what: str, files: Collection[str], seconds: float | None = None) -> Iterator[None]:
    seconds = seconds or watchdog.CALL_SECONDS
    try:
        with watchdog.limited(seconds):
            yield
    except (Exception, SystemExit, watchdog.Overdue) as error:
        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename in files]
        place = f" ({Path(frames[-1].filename).name}, line {frames[-1].lineno})" if frames else ""
        if isinstance(error, watchdog.Overdue):
            raise UserError(f"{what} did not return in {seconds:g} seconds{place}. Does it loop?") from None
        raise UserError(f"{what} raised {type(error).__name__}: {error}{place}.") from error


class Own:
    """Turns what goes wrong in the user's class into a line that says where."""

    def __init__(
        self, kind: type, problem: Any, settings: dict[str, Any], rng: np.random.Generator, scope: Scope
    ) -> None:
        self.name = name = kind.__name__
        self._scope = scope
        for method in ("ask", "tell"):
            if not callable(getattr(kind, method, None)):
                raise UserError(f"{name} has no method {method}. It needs ask() and tell(losses).")
        try:
            inspect.signature(kind).bind(problem, settings, rng)
        except (TypeError, ValueError):
            raise UserError(f"{name} must be made as {name}(problem, settings, rng).") from None
        methods = (getattr(kind, method) for method in ("__init__", "ask", "tell"))
        self._files = {method.__code__.co_filename for method in methods if hasattr(method, "__code__")}
        with scope(), locating_errors(f"{name}(problem, settings, rng)", self._files):
            self._optimiser = kind(problem, settings, rng)

    def ask(self) -> Array:
        with self._scope(), locating_errors(f"{self.name}.ask()", self._files):
            candidates = self._optimiser.ask()
        if candidates is None or (isinstance(candidates, list) and not candidates):
            raise UserError(
                f"{self.name}.ask() gave nothing. Once converged, restart or repeat the best point."
            )
        try:
            return np.array(candidates, dtype=np.float64)
        except (TypeError, ValueError):
            raise UserError(
                f"{self.name}.ask() must give an array of numbers, one row per candidate."
            ) from None

    def tell(self, losses: Array) -> None:
        with self._scope(), locating_errors(f"{self.name}.tell(losses)", self._files):
            self._optimiser.tell(losses.copy())
