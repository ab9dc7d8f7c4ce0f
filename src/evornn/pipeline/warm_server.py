"""The process that `warm_start` forks. It listens in a private folder, and ends when its parent does."""

import atexit
import gc
import importlib
import json
import os
import select
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import traceback
from pathlib import Path

from evornn import plugins
from evornn.pipeline.warm_start import ADDRESS, run_module, setting

_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"), "1"
)
_IMPORTED = (
    "evornn.pipeline.runner",
    "evornn.pipeline.jobs.draw_figure",
    "evornn.report.drawing",
    "evornn.report.standard_figures",
    "evornn.report.standard_tables",
    "ipykernel.kernelapp",
    "matplotlib.backends.backend_agg",
    "matplotlib.backends.backend_pdf",
    "matplotlib.backends.backend_svg",
)


def start() -> None:
    """Elsewhere than on Linux, a fork of a process with these libraries is not safe."""
    address = str(Path(tempfile.mkdtemp(prefix="evornn-"), "jobs"))
    if sys.platform != "linux" or len(os.fsencode(address)) > 100:  # the limit on a socket's name
        return Path(address).parent.rmdir()
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(address)
        listener.listen(1024)
        command = [sys.executable, "-Xfrozen_modules=off", "-m", __name__, str(listener.fileno())]
        server = subprocess.Popen(
            command, stdin=subprocess.PIPE, pass_fds=[listener.fileno()], env=os.environ | _ONE_THREAD
        )
    atexit.register(server.communicate)
    os.environ[ADDRESS] = f"{setting()}\n{address}"


def _serve(listener: socket.socket) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # nobody waits for the forks
    gc.disable()
    for name in _IMPORTED:
        importlib.import_module(name)
    for package in plugins.ENTRY_POINTS:
        plugins.names(package)
    gc.freeze()
    gc.enable()
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        with listener.accept()[0] as client:
            if os.fork() == 0:
                listener.close()
                try:
                    client.sendall(bytes([_run_for(client)]))
                finally:
                    os._exit(0)


def _run_for(client: socket.socket) -> int:
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    workflow = os.dup(0)
    for number, stream in enumerate(socket.recv_fds(client, 1, 3)[1]):
        os.dup2(stream, number)
    request = json.loads(client.makefile("rb").readline())
    os.chdir(request["folder"])
    os.environ.clear()
    os.environ.update(request["environment"] | _ONE_THREAD)
    threading.Thread(target=_end_with, args=[client, workflow], daemon=True).start()
    status: object = 0
    try:
        run_module(request["arguments"])
    except SystemExit as stop:
        status = stop.code or 0
    except BaseException:
        status = traceback.format_exc()
    if not isinstance(status, int):
        print(status, file=sys.stderr)
    sys.stdout.flush()
    sys.stderr.flush()
    return status % 256 if isinstance(status, int) else 1


def _end_with(client: socket.socket, workflow: int) -> None:
    """A job must not go on writing once Snakemake has stopped it, or has itself been killed."""
    select.select([client.fileno(), workflow], [], [])
    os._exit(1)


if __name__ == "__main__":
    _listener = socket.socket(fileno=int(sys.argv[1]))
    try:
        _serve(_listener)
    finally:
        shutil.rmtree(Path(_listener.getsockname()).parent, ignore_errors=True)
