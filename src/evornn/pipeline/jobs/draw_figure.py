"""Runs a notebook for one figure. The notebook is the last input, and its executed copy the last output."""

import sys
import tempfile
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from traitlets.config import Config

from evornn.records.atomic import write_atomically


class _ThisInterpreter(AsyncKernelManager):
    """Ignores installed kernel specs, which may name another Python."""

    @property
    def kernel_spec(self) -> KernelSpec:
        python = [sys.executable, "-Xfrozen_modules=off", "-m", "evornn.pipeline.warm_start"]
        return KernelSpec(argv=[*python, "ipykernel_launcher", "-f", "{connection_file}"], language="python")


def run(spec: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    *sources, notebook = inputs
    *images, executed = outputs
    parameters = {
        "item": spec["name"],
        "spec": spec,
        "inputs": list(map(str, sources)),
        "outputs": list(map(str, images)),
    }
    with tempfile.TemporaryDirectory() as scratch:
        # Sockets in a private folder, since parallel kernels would race for TCP ports.
        sockets = {"transport": "ipc", "ip": f"{scratch}/kernel", "connection_file": f"{scratch}/kernel.json"}
        result = papermill.execute_notebook(
            notebook,
            None,
            parameters,
            progress_bar=False,
            kernel_manager_class=_ThisInterpreter,
            config=Config({"KernelManager": sockets}),
            shutdown_kernel="immediate",
        )
    # The copy should not say where on this machine the original lies.
    result.metadata.papermill.input_path = f"notebooks/{notebook.name}"
    write_atomically(executed, nbformat.writes(result))
