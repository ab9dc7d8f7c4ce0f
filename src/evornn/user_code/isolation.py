"""A user's Python file: imported apart from other optimisers, and watched for the files that it reads."""

import contextlib
import functools
import importlib.machinery
import importlib.util
import itertools
import os
import site
import sys
import sysconfig
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType
from typing import Any, NoReturn

from evornn.kernels.compilation import cache_folder
from evornn.location import PACKAGE

Stamp = tuple[int, int] | None
_NUMBERS = itertools.count()
_RUNNING: list["OwnModule"] = []


def stamp_of(path: Path) -> Stamp:
    """Changes when the file does. None if there is no such file."""
    if not os.path.isfile(path):  # noqa: PTH113 (Path's method raises where a folder is closed to us)
        return None
    status = path.stat()
    return status.st_mtime_ns, status.st_size


class _FromSource(importlib.machinery.SourceFileLoader):
    def path_stats(self, path: str) -> NoReturn:
        """Turns .pyc files off. Their stamp is in whole seconds, and so would miss a quick edit."""
        raise OSError


class OwnModule:
    """The modules beside the file are in `sys.modules` only while its code runs.

    So two optimisers may each have a `helpers.py`, and the user's program a third.
    """

    def __init__(self, path: Path, source: bytes) -> None:
        self.source = source
        self._loader = _FromSource(f"_evornn_own_{next(_NUMBERS)}", str(path))
        spec = importlib.util.spec_from_file_location(self._loader.name, path, loader=self._loader)
        assert spec
        self.module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
        self._opened: dict[Path, Stamp] = {}
        self._written: set[Path] = set()
        self._neighbours: dict[str, ModuleType] = {}
        self._namesakes = _namesakes(path.parent)
        libraries = [entry for entry in sys.path if _is_library(Path(entry).resolve())]
        others = [entry for entry in sys.path if entry not in libraries]
        self._import_path = [*libraries, str(path.parent), *others]
        self._not_its_own = {*libraries, *others} - {str(path.parent)}
        _watch_files()

    def execute(self) -> None:
        self._loader.exec_module(self.module)

    @property
    def reads(self) -> dict[Path, Stamp]:
        """The user's modules and data that it has read, as they were then. Its own output is left out."""
        return {path: stamp for path, stamp in self._opened.items() if path not in self._written}

    def is_current(self) -> bool:
        """False after an edit, or once the user's program has imported a neighbour, which it may change."""
        for name, module in self._neighbours.items():
            programs = sys.modules.get(name, module)
            if programs is not module and _place_of(programs) == _place_of(module):
                return False
        return all(stamp_of(path) == stamp for path, stamp in self.reads.items())

    @contextlib.contextmanager
    def running(self) -> Iterator[None]:
        names = [*self._namesakes, *self._neighbours]
        hidden = {name: sys.modules.pop(name) for name in names if name in sys.modules}
        sys.modules.update(self._neighbours)
        outer_path, sys.path = sys.path, self._import_path
        count = len(sys.modules)
        _RUNNING.append(self)
        try:
            yield
        finally:
            _RUNNING.pop()
            self._import_path, sys.path = sys.path, outer_path
            if len(sys.modules) > count:
                self._note_imports(list(sys.modules.items())[count:])
            for name in self._neighbours:
                sys.modules.pop(name, None)
            sys.modules.update(hidden)

    def note_opened(self, path: Path, is_written: bool) -> None:
        if _is_library(path) or path.suffix == ".pyc" or str(path) == self._loader.path:
            return
        self._opened.setdefault(path, stamp_of(path))
        if is_written:
            self._written.add(path)

    def _note_imports(self, modules: list[tuple[str, ModuleType]]) -> None:
        folders = [Path(entry).resolve() for entry in self._import_path if entry not in self._not_its_own]
        for name, module in modules:
            if (place := _place_of(module)) and not _is_library(place):
                self.note_opened(place, is_written=False)  # Python may have opened only its .pyc
                if any(map(place.is_relative_to, folders)):
                    self._neighbours[name] = module


def _namesakes(folder: Path) -> list[str]:
    """The user's modules from elsewhere that have the name of one in the folder."""
    names = {entry.stem for entry in folder.iterdir()} - {"__main__"}
    places = {name: _place_of(module) for name, module in list(sys.modules.items()) if _root(name) in names}
    return [
        name
        for name, place in places.items()
        if place and not _is_library(place) and _root(name) != _first_below(folder, place)
    ]


def _root(module_name: str) -> str:
    return module_name.partition(".")[0]


def _first_below(folder: Path, place: Path) -> str | None:
    parts = place.relative_to(folder).parts if place.is_relative_to(folder) else ()
    return Path(parts[0]).stem if parts else None


def _place_of(module: ModuleType) -> Path | None:
    """Its file or, for a package that has none, its folder."""
    spec = getattr(module, "__spec__", None)
    if spec is None:
        return None
    places = [spec.origin] if spec.has_location else spec.submodule_search_locations or []
    return next((Path(place).resolve() for place in places), None)


def _is_library(path: Path) -> bool:
    return any(map(path.is_relative_to, _library_folders()))


@functools.cache
def _library_folders() -> list[Path]:
    installed = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()]
    others = [str(PACKAGE), str(cache_folder()), "/dev", "/proc", "/sys"]
    return [Path(folder).resolve() for folder in installed + others]


@functools.cache
def _watch_files() -> None:
    sys.addaudithook(_on_event)


def _on_event(event: str, arguments: tuple[Any, ...]) -> None:
    if _RUNNING and event == "open" and not isinstance(arguments[0], int):
        name, _, flags = arguments
        path = Path(os.path.realpath(os.fsdecode(name)))
        _RUNNING[-1].note_opened(path, is_written=bool(flags & (os.O_WRONLY | os.O_RDWR)))
