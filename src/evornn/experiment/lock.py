"""One run at a time in a folder. Unlike Snakemake's own lock, this one ends with its process."""

from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from evornn.errors import UserError


def sole_use(folder: Path, name: str) -> Any:
    """Locks the folder until the returned context ends, or the process does."""
    path = folder / ".snakemake" / f"evornn-{name}.lock"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        return FileLock(path).acquire(timeout=0)
    except Timeout:
        raise UserError(
            f"Another evornn is at work in {folder}. Wait for it, or use another folder. If there is none, "
            f"delete {path}."
        ) from None
    except OSError as error:
        raise UserError(f"{folder} cannot be written to: {error.strerror}.") from None
