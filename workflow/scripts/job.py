"""What every script runs within: its log, its account of a failure, and its end with the workflow."""

import contextlib
import gc
import os
import threading
import time
import traceback
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TextIO

import psutil

from evornn.errors import UserError

gc.set_threshold(200_000)  # imports and Numba's compiler make many objects and little garbage


@contextlib.contextmanager
def logged(snakemake: Any) -> Iterator[None]:
    threading.Thread(target=_end_with_workflow, daemon=True).start()
    with (
        Path(snakemake.log[0]).open("w") as log,
        contextlib.redirect_stdout(log),
        contextlib.redirect_stderr(log),
    ):
        try:
            yield
        except Exception as error:
            _report(error, snakemake.rule, log)
            os._exit(1)  # on a full disk, closing the log would raise
    gc.freeze()  # this spares the sweep at exit


def _report(error: Exception, rule: str, log: TextIO) -> None:
    """Writes to the log, and to the list of failures with which the workflow ends, where there is room."""
    cause = str(error) if isinstance(error, UserError) else traceback.format_exception_only(error)[-1]
    with contextlib.suppress(OSError), Path(os.environ["EVORNN_FAILURES"]).open("a") as failures:
        print(f"{rule} failed. Its log is {log.name}\n    {cause.strip()}", file=failures)
    with contextlib.suppress(OSError):
        print(cause if isinstance(error, UserError) else traceback.format_exc(), file=log, flush=True)


def _end_with_workflow() -> None:
    """A job that outlived a killed workflow could overwrite the results of the next one."""
    workflow = int(os.environ["EVORNN_WORKFLOW_PROCESS"])
    with contextlib.suppress(psutil.NoSuchProcess):
        while workflow in _ancestors():
            time.sleep(0.5)
    os._exit(1)


def _ancestors() -> Iterator[int]:
    """psutil's `parents` compares times of creation, and so loses a parent when the clock is adjusted."""
    process = os.getppid()
    while process:
        yield process
        process = psutil.Process(process).ppid()
