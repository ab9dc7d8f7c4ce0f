"""The modules and data that a user's optimiser reads, so that an edit to one repeats its runs.

Only a run can show which they are. So each job notes them, as they were when some job first read them.
The workflow's hash covers how they differ from that, which the first run does not change.
"""

import functools
import hashlib
import json
import os
from collections.abc import Iterable
from pathlib import Path

from evornn.atomic import write_atomically
from evornn.user_code import loading
from evornn.user_code.isolation import stamp_of

_FOLDER = Path(".snakemake", "evornn", "reads")


def note(optimisers: Iterable[str]) -> None:
    """Notes what the optimisers have read in this process."""
    for folder in {_folder_of(Path(file)) for file in optimisers}:
        for path, stamp in loading.files_read().items():
            name = os.path.relpath(path)
            if not (file := folder / _short_hash(name)).exists():
                digest = _digest(path) if stamp_of(path) == stamp else "edited during the run"
                write_atomically(file, json.dumps([name, digest]))


@functools.cache
def edits(optimiser: Path) -> str:
    """A hash of the files that differ from when they were first read. It is empty if none does."""
    noted = (json.loads(file.read_bytes()) for file in _folder_of(optimiser).glob("[!.]*"))
    now = ((name, first, _digest(Path(name))) for name, first in noted)
    changed = sorted((name, digest) for name, first, digest in now if digest != first)
    return _short_hash(json.dumps(changed)) if changed else ""


def _folder_of(optimiser: Path) -> Path:
    return _FOLDER / _short_hash(os.path.relpath(optimiser.resolve()))


def _digest(path: Path) -> str:
    try:
        if stamp_of(path):
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return "unreadable"
    return "absent"


def _short_hash(text: str) -> str:
    return hashlib.sha256(os.fsencode(text)).hexdigest()[:16]
