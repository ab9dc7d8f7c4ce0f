"""A hash of the source that a job runs, since Snakemake does not notice a changed module."""

import ast
import functools
import hashlib
from collections.abc import Iterable
from pathlib import Path

from evornn.location import PACKAGE


def code_hash(modules: Iterable[str], files: Iterable[Path] = ()) -> str:
    """Covers the modules, all of evornn that they import, and any data files given."""
    return _code_hash(frozenset(modules), frozenset(files))


@functools.cache
def _code_hash(modules: frozenset[str], files: frozenset[Path]) -> str:
    seen, waiting = set(), set(modules)
    while waiting:
        module = waiting.pop()
        seen.add(module)
        waiting |= _imports(module) - seen
    digest = hashlib.sha256()
    for path in (*map(_source, sorted(seen)), *sorted(files)):
        digest.update(_file_digest(path))
    return digest.hexdigest()[:16]


def package_hash() -> str:
    return code_hash([], PACKAGE.rglob("*.py"))


def _source(module: str) -> Path:
    return PACKAGE.joinpath(*module.split(".")[1:]).with_suffix(".py")


@functools.cache
def _file_digest(path: Path) -> bytes:
    return hashlib.sha256(path.read_bytes()).digest()


@functools.cache
def _imports(module: str) -> set[str]:
    names: set[str] = set()
    for node in ast.parse(_source(module).read_bytes()).body:
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            names |= {f"{node.module}", *(f"{node.module}.{alias.name}" for alias in node.names)}
    return {name for name in names if name.startswith("evornn.") and _source(name).is_file()}
