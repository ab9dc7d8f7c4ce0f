"""Runs a notebook with papermill, and keeps the executed copy."""

import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from traitlets.config import Config

from evornn.atomic import write_atomically
from evornn.location import PACKAGE

_LONGEST_SOCKET_FOLDER = 60  # a socket's whole path has about 100 characters


class _ThisInterpreter(AsyncKernelManager):
    """Ignores installed kernel specs, which may name another Python."""

    @property
    def kernel_spec(self) -> KernelSpec:
        python = [sys.executable, "-P", "-Xfrozen_modules=off"]
        command = [*python, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        # Under --sdm conda, this Python has evornn's dependencies and not evornn.
        finding_evornn = f"import sys; sys.path.append({str(PACKAGE.parent)!r})"
        return KernelSpec(argv=[*command, f"--IPKernelApp.exec_lines={finding_evornn}"], language="python")


def execute(notebook: Path, parameters: Mapping[str, Any], executed: Path) -> None:
    is_short = len(tempfile.gettempdir().encode()) <= _LONGEST_SOCKET_FOLDER
    with tempfile.TemporaryDirectory(dir=None if is_short else "/tmp") as scratch:
        # Sockets in a private folder, since parallel kernels would race for TCP ports.
        sockets = {"transport": "ipc", "ip": f"{scratch}/kernel", "connection_file": f"{scratch}/kernel.json"}
        result = papermill.execute_notebook(
            notebook,
            None,
            dict(parameters),
            progress_bar=False,
            kernel_manager_class=_ThisInterpreter,
            config=Config({"KernelManager": sockets}),
            shutdown_kernel="immediate",
        )
    # The copy should not say where on this machine the original lies.
    result.metadata.papermill.input_path = "/".join(notebook.resolve().parts[-3:])
    write_atomically(executed, nbformat.writes(result))
