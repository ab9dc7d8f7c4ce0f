"""What the process that runs the workflow does before its first job and after a failure."""

import atexit
import shutil
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from evornn.location import PACKAGE
from evornn.pipeline import warm_server
from evornn.pipeline.lock import sole_use
from evornn.pipeline.workflow import one_line_errors

LENT = ".snakemake/package"
_LEAST_FREE_BYTES, _SHOWN_LINES = 5_000_000, 20
_DEFAULT_RATE_LIMIT = 100, 1  # jobs, in so many seconds


def begin(uses_conda: bool) -> None:
    with one_line_errors():
        atexit.register(sole_use(Path.cwd(), "workflow").lock.release)
    if uses_conda:
        _lend_the_package()
    else:
        warm_server.start()


def drop_default_rate_limit(scheduler: Any) -> None:
    """Snakemake's limit leaves a timer for each finished job, and each wakes the scheduler once a second.

    After some hundreds of jobs that takes a whole core. A limit that the user has set is kept.
    """
    limit = getattr(scheduler, "job_rate_limiter", None)
    if limit and (limit.max_jobs, limit.timespan) == _DEFAULT_RATE_LIMIT:
        scheduler.job_rate_limiter = None


def explain_failure(logs: Iterable[str]) -> None:
    """Snakemake's own account of a failed job is silenced with that of every other job."""
    for log in map(Path, sorted(logs)):
        lines = log.read_text("utf-8", "replace").splitlines() if log.exists() else []
        ending = "".join(f"\n    {line}" for line in lines[-_SHOWN_LINES:])
        said = f"ends:{ending}" if lines else "is empty: it may have been killed, or stopped with its group."
        print(f"A job failed. Its log, {log}, {said}", file=sys.stderr)
    results = Path("results").resolve()
    if results.exists() and shutil.disk_usage(results).free < _LEAST_FREE_BYTES:
        print(
            f"The disk that holds {results} is full. Make room, and run the same command again.",
            file=sys.stderr,
        )


def _lend_the_package() -> None:
    """The conda environment has evornn's dependencies. It must see evornn, and nothing else of ours."""
    link = Path(LENT, "evornn")
    link.parent.mkdir(exist_ok=True)
    link.unlink(missing_ok=True)
    link.symlink_to(PACKAGE)
