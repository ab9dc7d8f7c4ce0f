"""Which Python `./run` takes, and what it says where the lock has no wheels."""

import os
import shlex
import shutil
import subprocess
import sys

import pytest
from workflows import ROOT

SUPPORTED = {
    "system": "Linux",
    "machine": "x86_64",
    "libc_ver": ("glibc", "2.28"),
    "mac_ver": ("12.0",),
    "python_implementation": "CPython",
    "python_version": "3.13.1",
}
CHOSEN = 42


@pytest.fixture
def folder(tmp_path):
    """A copy of the script, and a PATH with no Python."""
    folder = tmp_path / "a clone"
    shutil.copytree(ROOT / "envs", folder / "envs")
    for name in ("run", "pyproject.toml"):
        shutil.copy(ROOT / name, folder)
    (folder / "bin").mkdir()
    for name in ("cat", "cksum", "dirname", "find", "ls", "mkdir", "rm"):
        (folder / "bin" / name).symlink_to(shutil.which(name))
    return folder


def add_python(folder, name, **differences):
    """It describes itself as told. Asked to make an environment, it gives its name and stops."""
    answers = (f"platform.{key} = lambda: {value!r}" for key, value in (SUPPORTED | differences).items())
    code = "; ".join(
        ["import platform, runpy, sys", *answers, "runpy.run_path(sys.argv[1], None, '__main__')"]
    )
    (file := folder / "bin" / name).write_text(
        f'#!/bin/sh\n[ "$1" != -m ] || {{ echo {name}; exit {CHOSEN}; }}\n'
        f'exec {shlex.join([sys.executable, "-S", "-c", code])} "$@"\n'
    )
    file.chmod(0o755)
    return str(file)


def run(folder, **variables):
    environment = {"PATH": str(folder / "bin"), **variables}
    done = subprocess.run([folder / "run", "true"], env=environment, capture_output=True, text=True)
    return done.returncode, done.stderr.splitlines()


@pytest.mark.parametrize(
    ("differences", "cause", "way_on"),
    [
        ({"python_version": "3.14.0"}, "Python 3.14.0", "Python 3.11, 3.12 or 3.13"),
        ({"python_version": "3.9.18"}, "Python 3.9.18", "name it in PYTHON"),
        ({"python_implementation": "PyPy"}, "PyPy", "name it in PYTHON"),
        ({"system": "Darwin"}, "Intel macOS", "conda"),
        ({"system": "Darwin", "machine": "arm64", "mac_ver": ("11.7.1",)}, "macOS before 12", "conda"),
        ({"libc_ver": ("glibc", "2.17"), "python_version": "3.6.8"}, "glibc 2.17", "conda"),
        ({"libc_ver": ("", "")}, "without glibc", "container"),
        ({"system": "Windows", "machine": "AMD64"}, "Windows", "WSL"),
    ],
)
def test_where_the_lock_has_no_wheels_one_line_gives_the_way_on(folder, differences, cause, way_on):
    add_python(folder, "python3", **differences)
    code, (line,) = run(folder)
    assert code == 1
    assert cause in line
    assert way_on in line


@pytest.mark.parametrize(
    "differences",
    [{"python_version": "3.11.0"}, {"machine": "aarch64"}, {"system": "Darwin", "machine": "arm64"}],
)
def test_a_supported_python_is_preferred_to_the_usual_one(folder, differences):
    add_python(folder, "python3", python_version="3.14.0")
    add_python(folder, "python3.11", **differences)
    code, lines = run(folder)
    assert (code, lines[-1]) == (CHOSEN, "python3.11")


def test_a_named_python_is_the_only_one_tried(folder):
    add_python(folder, "python3")
    assert run(folder, PYTHON=add_python(folder, "mine"))[1][-1] == "mine"
    assert run(folder, PYTHON=add_python(folder, "mine", python_version="3.14.0"))[0] == 1
    code, (line,) = run(folder, PYTHON="absent")
    assert code == 1
    assert "found no Python (it tried absent)" in line


def test_two_first_runs_at_once_build_one_environment_and_both_use_it(folder):
    """This Python's environments take a second to make, and their pip and uv do nothing."""
    make = """mkdir "$3/bin"; echo made >>"$3/../log"; sleep 1
        for name in python uv mine; do echo '#!/bin/sh' >"$3/bin/$name"; done
        chmod +x "$3"/bin/*; exit"""
    (python := folder / "bin/slow").write_text(
        f'#!/bin/sh\nif [ "$1" = -m ]; then {make}; fi\nexec {shlex.quote(sys.executable)} "$@"\n'
    )
    python.chmod(0o755)
    variables = {"PATH": os.defpath, "PYTHON": str(python)}
    runs = [subprocess.Popen([folder / "run", "mine"], env=variables) for _ in range(3)]
    assert [each.wait() for each in runs] == [0, 0, 0]
    assert (folder / "log").read_text() == "made\n"


def test_an_environment_of_the_users_own_is_not_replaced(folder):
    add_python(folder, "python3")
    (folder / ".venv").mkdir()
    (mine := folder / ".venv/pyvenv.cfg").write_text("mine")
    code, (line,) = run(folder)
    assert (code, mine.read_text()) == (1, "mine")
    assert "did not make" in line
