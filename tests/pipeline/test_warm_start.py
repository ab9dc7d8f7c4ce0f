"""A job behaves the same in a fork of the warm process as in a process of its own."""

import subprocess
import sys
import textwrap

import pytest

JOB = """
import os, sys
print(sys.argv[1], os.path.basename(os.getcwd()), os.environ["GIVEN"], "numba" in sys.modules)
if sys.argv[1] == "raise":
    raise ValueError("broken")
sys.exit({"pass": None, "three": 3, "text": "a message"}[sys.argv[1]])
"""
LAUNCHER = """
import os, subprocess, sys
from evornn.pipeline import warm_server
if sys.argv[1] == "warm":
    warm_server.start()
for ending in ("pass", "three", "text", "raise"):
    command = [sys.executable, "-m", "evornn.pipeline.warm_start", "job", ending]
    given = os.environ | {"GIVEN": "yes"}
    done = subprocess.run(command, cwd="inner", env=given, capture_output=True, text=True)
    print(done.returncode, done.stdout.strip(), done.stderr.strip().split("\\n")[-1])
"""


@pytest.mark.parametrize("start", ["warm", "cold"])
def test_output_status_folder_and_environment_are_the_jobs_own(tmp_path, start, monkeypatch):
    (tmp_path / "inner").mkdir()
    (tmp_path / "job.py").write_text(textwrap.dedent(JOB))
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    printed = subprocess.check_output(
        [sys.executable, "-c", LAUNCHER, start], cwd=tmp_path, text=True, timeout=120
    )
    warm = start == "warm" and sys.platform == "linux"
    assert [line.strip() for line in printed.splitlines()] == [
        f"0 pass inner yes {warm}",
        f"3 three inner yes {warm}",
        f"1 text inner yes {warm} a message",
        f"1 raise inner yes {warm} ValueError: broken",
    ]
