"""Prints why the lock has no wheels for this Python, and the way on, or nothing if it has. ./run asks it."""

import platform

OLDEST_PYTHON, NEWEST_PYTHON = (3, 11), (3, 13)
CONDA = "Use conda instead: see Conda in docs/cluster.md."


def _numbers(version: str) -> tuple:
    return tuple(int(part) for part in version.split(".")[:2] if part.isdigit())


def obstacle() -> str:
    system, machine = platform.system(), platform.machine()
    if system == "Darwin":
        if machine != "arm64":
            return f"Python on Intel macOS. {CONDA} On Apple silicon, name a native Python in PYTHON."
        if _numbers(platform.mac_ver()[0]) < (12,):
            return f"macOS before 12. {CONDA}"
    elif system != "Linux" or machine not in ("x86_64", "aarch64"):
        return f"{system} on {machine}. Use Linux on x86-64 or Arm, as in WSL or a container."
    else:
        library, version = platform.libc_ver()
        if library != "glibc":
            return "Linux without glibc. Use a container that has it, such as Debian's."
        if _numbers(version) < (2, 28):
            return f"glibc {version}, only for 2.28 or later. {CONDA}"
    name, version = platform.python_implementation(), platform.python_version()
    if name != "CPython" or not OLDEST_PYTHON <= _numbers(version) <= NEWEST_PYTHON:
        return f"{name} {version}. Put Python 3.11, 3.12 or 3.13 on PATH, or name it in PYTHON."
    return ""


if __name__ == "__main__" and obstacle():
    print(f"The locked packages have no wheels for {obstacle()}")
