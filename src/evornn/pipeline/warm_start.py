"""`python -m evornn.pipeline.warm_start MODULE ...` is `python -m MODULE ...`, without the imports.

Most jobs are shorter than importing NumPy, Numba and pandas. So a local run keeps one process that has
imported them (`warm_server`), and each job is a fork of it. Without that process, the module runs here.
"""

import json
import os
import runpy
import socket
import sys

ADDRESS = "EVORNN_WARM_START"
"""The variable that holds the server's `setting` and its socket."""


def setting() -> str:
    """What a job must share with the server: its Python environment and, on a cluster, its allocation."""
    return f"{sys.prefix} {os.environ.get('SLURM_JOB_ID')}"


def run_module(arguments: list[str]) -> None:
    sys.argv = arguments
    runpy.run_module(arguments[0], run_name="__main__", alter_sys=True)


def main() -> None:
    its_setting, _, address = os.environ.get(ADDRESS, "").rpartition("\n")
    if its_setting != setting():
        return run_module(sys.argv[1:])
    with socket.socket(socket.AF_UNIX) as server:
        if server.connect_ex(address):
            return run_module(sys.argv[1:])
        socket.send_fds(server, [b"."], [0, 1, 2])
        request = {"arguments": sys.argv[1:], "folder": os.getcwd(), "environment": dict(os.environ)}  # noqa: PTH109
        server.sendall(json.dumps(request).encode() + b"\n")
        status = server.recv(1)
    sys.exit(status[0] if status else "The job was killed, perhaps for want of memory.")


if __name__ == "__main__":
    main()
