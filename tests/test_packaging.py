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
from workflows import NO_WAIT_AT_THE_END, ROOT

pytestmark = pytest.mark.xdist_group("wheel")


def test_the_conda_file_has_the_bounds_of_pyproject():
    *conda, pip = yaml.safe_load((ROOT / "envs/environment.yaml").read_text())["dependencies"]
    listed = {
        each.replace("_", "-").replace("matplotlib-base", "matplotlib") for each in (*conda, *pip["pip"])
    }
    required = set(tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"])
    assert {each for each in listed if each != "pip" and not each.startswith("python>")} == required


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """It is built from the sdist."""
    if not shutil.which("uv"):
        pytest.skip("uv, which ./run installs, builds the wheel")
    folder = tmp_path_factory.mktemp("dist")
    subprocess.run(["uv", "build", "-q", "--python", sys.executable, "--out-dir", folder, ROOT], check=True)
    return zipfile.ZipFile(*folder.glob("*.whl"))


def test_the_wheel_has_every_file_of_the_workflow(wheel):
    packaged = {name.removeprefix("evornn/packaged/") for name in wheel.namelist()}
    files = (
        file for name in ("workflow", "results/reference", "notebooks") for file in (ROOT / name).rglob("*")
    )
    expected = {
        file.relative_to(ROOT).as_posix() for file in files if file.is_file() and file.suffix != ".pyc"
    }
    assert {name for name in expected - packaged if "/." not in name} == set()


def test_the_installed_wheel_runs_the_workflow_in_awkward_surroundings_and_changes_nothing_of_itself(
    wheel, tmp_path
):
    """They are a space in the path of Python, a stray module, an unwritable home and a long TMPDIR."""
    site, folder, scratch = (tmp_path / name for name in ("site", "some folder", "long" * 30))
    wheel.extractall(site)
    folder.mkdir()
    scratch.mkdir()
    (folder / "statistics.py").write_text("open('executed', 'w')")
    (environment := tmp_path / "My Projects").symlink_to(sys.prefix)
    variables = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")}
    variables |= {
        "HOME": "/proc/no_home",
        "TMPDIR": str(scratch),
        "PATH": os.defpath,
        "PYTHONPATH": str(site),
    }

    def installed():
        files = (path for path in site.rglob("*") if path.is_file() and path.suffix != ".pyc")
        return {path: path.stat().st_mtime_ns for path in files}

    before = installed()
    targets = [f"results/quick/delgado2006/{name}" for name in ("figure2.png", "self_check.csv")]
    script = "from evornn.cli import launch, main; assert 'packaged' in str(launch.WORKFLOW); main.main()"
    python = environment / "bin" / Path(sys.executable).name
    command = [python, "-Pc", script, "reproduce", *targets, "--", NO_WAIT_AT_THE_END]
    done = subprocess.run(command, cwd=folder, env=variables, capture_output=True, text=True)
    assert (done.returncode, "Traceback" in done.stderr) == (0, False), done.stderr
    assert all((folder / target).exists() for target in targets)
    assert not (folder / "executed").exists()
    assert installed() == before
