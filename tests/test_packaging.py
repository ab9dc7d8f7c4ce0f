"""The sdist, the wheel and the conda file hold what the checkout does, wherever they are installed."""

import os
import shutil
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest
import yaml
from workflows import ROOT


def test_the_conda_file_has_the_bounds_of_pyproject():
    *conda, pip = yaml.safe_load((ROOT / "envs/environment.yaml").read_text())["dependencies"]
    listed = {
        each.replace("_", "-").replace("matplotlib-base", "matplotlib") for each in (*conda, *pip["pip"])
    }
    required = set(tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"])
    assert {each for each in listed if each != "pip" and not each.startswith("python>")} == required


@pytest.mark.skipif(not shutil.which("uv"), reason="uv, which ./run installs, builds the wheel")
def test_a_wheel_built_from_the_sdist_has_every_file_of_the_workflow(tmp_path):
    subprocess.run(["uv", "build", "-q", "--python", sys.executable, "--out-dir", tmp_path, ROOT], check=True)
    (wheel,) = tmp_path.glob("*.whl")
    packaged = {name.removeprefix("evornn/packaged/") for name in zipfile.ZipFile(wheel).namelist()}
    files = (
        file for name in ("workflow", "results/reference", "notebooks") for file in (ROOT / name).rglob("*")
    )
    expected = {
        file.relative_to(ROOT).as_posix() for file in files if file.is_file() and file.suffix != ".pyc"
    }
    assert {name for name in expected - packaged if "/." not in name} == set()


def test_jobs_run_where_the_path_of_python_has_a_space(tmp_path):
    (environment := tmp_path / "My Projects").symlink_to(sys.prefix)
    target = "results/quick/delgado2006/figure2.png"
    command = [
        environment / "bin" / Path(sys.executable).name,
        "-c",
        "from evornn.cli.main import main; main()",
    ]
    variables = os.environ | {"PATH": os.defpath}
    done = subprocess.run([*command, "reproduce", target], cwd=tmp_path, env=variables, capture_output=True)
    assert (tmp_path / target).exists(), done.stderr
