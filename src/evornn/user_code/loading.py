"""A class or function of the user's, named as FILE:NAME, and what goes wrong in it."""

import contextlib
import inspect
import json
import traceback
from collections.abc import Callable, Collection, Iterator, Mapping
from pathlib import Path
from types import ModuleType
from typing import Any

from evornn.errors import UserError
from evornn.user_code import watchdog
from evornn.user_code.isolation import OwnModule, Stamp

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


def reference_to_object(given: Any) -> str:
    """Two objects never share one, since each may belong to a fitted model."""
    reference = f"<{getattr(given, '__name__', type(given).__name__)} {id(given)}>"
    _GIVEN[reference] = given
    return reference


def holder_of(reference: str) -> Any:
    """The object, the file as a module, or what FILE:NAME names."""
    if reference in _GIVEN:
        return _GIVEN[reference]
    path, name = split(reference)
    module = _import(path.resolve())
    if name and not hasattr(module, name):
        raise UserError(f"{path} has nothing called {name}.")
    return getattr(module, name) if name else module


def is_class_or_function(member: object) -> bool:
    return isinstance(member, type) or inspect.isfunction(member)


def load(reference: str, find: Callable[[Path, set[Any]], Any]) -> Any:
    """Where the reference has no name, `find` picks among the classes and functions that the file defines."""
    if reference in _GIVEN:
        return _GIVEN[reference]
    path, name = split(reference)
    module = _import(path.resolve())
    members = {key: member for key, member in vars(module).items() if is_class_or_function(member)}
    if not name:
        return find(path, {member for member in members.values() if member.__module__ == module.__name__})
    if name not in members:
        raise UserError(f"{path} has no class {name}, and no such function.")
    return members[name]


def defaults(holder: Any, name: str, reserved: tuple[str, ...]) -> dict[str, Any]:
    """The default settings of an optimiser or a cell, as they will read back from a record."""
    made = getattr(getattr(holder, "__dataclass_fields__", {}).get("defaults"), "default_factory", None)
    given = made() if callable(made) else getattr(holder, "defaults", {})
    if not isinstance(given, Mapping) or not all(isinstance(key, str) for key in given):
        raise UserError(f"{name}.defaults must be a dict of settings by name.")
    if given.keys() & set(reserved):
        raise UserError(f"{name}.defaults cannot have a setting called {' or '.join(reserved)}.")
    return plain(given, f"{name}.defaults")


def plain(settings: Mapping[str, Any], name: str) -> dict[str, Any]:
    try:
        return dict(json.loads(json.dumps(dict(settings), default=lambda value: value.tolist())))
    except (AttributeError, TypeError, ValueError):
        raise UserError(f"{name} may hold only numbers, text, lists and dicts.") from None


def scope_of(reference: str) -> Scope:
    """What every call into the user's code runs within. It must have been loaded."""
    return contextlib.nullcontext if reference in _GIVEN else _IMPORTED[split(reference)[0].resolve()].running


def code_of(function: Any) -> Any:
    return getattr(inspect.unwrap(function), "__code__", None)


def place_of(function: Any) -> str:
    """Where it is defined, for the end of a message."""
    code = code_of(function)
    return f" ({Path(code.co_filename).name}, line {code.co_firstlineno})" if code else ""


def files_read() -> dict[Path, Stamp]:
    """What the users' files have read in this process, beside their own files."""
    return {path: stamp for imported in _IMPORTED.values() for path, stamp in imported.reads.items()}


def _import(path: Path) -> ModuleType:
    """Imports a file again once it, or a file that it has read, has been edited."""
    if not path.is_file() or path.suffix != ".py":
        raise UserError(f"{path} {'is not a .py file' if path.exists() else 'does not exist'}.")
    source = path.read_bytes()
    imported = _IMPORTED.get(path)
    if not (imported and imported.source == source and imported.is_current()):
        imported = OwnModule(path, source)
        with (
            imported.running(),
            locating_errors(f"Importing {path.name}", {str(path)}, watchdog.IMPORT_SECONDS),
        ):
            imported.execute()
        _IMPORTED[path] = imported
    return imported.module


@contextlib.contextmanager
def locating_errors(
    what: str, files: Collection[str], seconds: float | None = None, otherwise: Any = None
) -> Iterator[None]:
    """An error from none of the `files`, as in unpacking what was returned, is laid to `otherwise`."""
    seconds = seconds or watchdog.CALL_SECONDS
    try:
        with watchdog.limited(seconds):
            yield
    except (Exception, SystemExit, watchdog.Overdue) as error:
        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename in files]
        place = f" ({Path(frames[-1].filename).name}, line {frames[-1].lineno})" if frames else ""
        place = place or place_of(otherwise)
        if isinstance(error, watchdog.Overdue):
            raise UserError(f"{what} did not return in {seconds:g} seconds{place}. Does it loop?") from None
        cause = str(error).partition("\n")[0].rstrip(".")  # JAX's go on for a page
        raise UserError(f"{what} raised {type(error).__name__}: {cause}{place}.") from error
