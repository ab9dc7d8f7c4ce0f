"""Whether the workflow may write in the working folder: its results are ours, and the disk has room."""

import shutil
import sys
from collections.abc import Collection
from pathlib import Path

from evornn.errors import UserError

_RESULTS = Path("results")
_LEAST_FREE_BYTES = 5_000_000
_SIGNS_OF_THE_WORKFLOW = ("logs", "timings", "records")


def require_ours(scales: Collection[str | None], adopt: bool) -> None:
    """Snakemake replaces whatever lies at a job's output. With `--touch`, the user says that it is ours."""
    for folder in (_RESULTS / scale for scale in scales if scale):
        if any((folder / name).is_dir() for name in _SIGNS_OF_THE_WORKFLOW):
            continue
        file = next((path for path in folder.rglob("[!.]*") if path.is_file()), None)
        if file and not adopt:
            raise UserError(
                f"{folder.resolve()} holds files that evornn did not write, such as {file.name}, and a run "
                "could replace them. Move that folder, or run in another."
            )
        (folder / "logs").mkdir(parents=True, exist_ok=True)


def require_room() -> None:
    if line := _full_disk():
        raise UserError(line)


def say_if_full() -> None:
    if line := _full_disk():
        print(line, file=sys.stderr)


def _full_disk() -> str:
    for folder in (_RESULTS, Path()):
        if folder.exists() and shutil.disk_usage(folder).free < _LEAST_FREE_BYTES:
            return f"The disk that holds {folder.resolve()} is full. Make room, and run again."
    return ""
