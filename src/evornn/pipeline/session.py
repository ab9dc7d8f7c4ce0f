"""What the process that runs the workflow does before its first job and after a failure."""

import atexit
import os
import shutil
import sys
from pathlib import Path

from evornn.location import PACKAGE
from evornn.pipeline import warm_server
from evornn.pipeline.lock import sole_use
from evornn.pipeline.workflow import one_line_errors

_LEAST_FREE_BYTES = 5_000_000


def begin(uses_conda: bool) -> None:
    with one_line_errors():
        atexit.register(sole_use(Path.cwd(), "workflow").lock.release)
    if uses_conda:
        _lend_the_package()
    else:
        warm_server.start()


def explain_failure() -> None:
    """A full disk leaves a job's log empty."""
    results = Path("results").resolve()
    if results.exists() and shutil.disk_usage(results).free < _LEAST_FREE_BYTES:
        print(
            f"The disk that holds {results} is full. Make room, and run the same command again.",
            file=sys.stderr,
        )


def _lend_the_package() -> None:
    """The conda environment has evornn's dependencies. It must see evornn, and nothing else of ours."""
    link = Path(".snakemake", "package", "evornn").absolute()
    link.parent.mkdir(exist_ok=True)
    link.unlink(missing_ok=True)
    link.symlink_to(PACKAGE)
    os.environ["PYTHONPATH"] = str(link.parent)
