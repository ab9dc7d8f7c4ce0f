"""The sdist, the wheel and the conda file hold what the checkout does, wherever they are installed."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pandas as pd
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


@pytest.fixture(scope="module")
def as_a_user(wheel, tmp_path_factory):
    """Runs Python on the wheel alone, in a folder that has a copy of the examples. Gives what it printed."""
    site, folder = map(tmp_path_factory.mktemp, ("site", "user"))
    wheel.extractall(site)
    shutil.copytree(ROOT / "docs/examples", folder / "docs/examples")

    def run(code, *arguments):
        check = "import evornn.location as l; assert 'packaged' in str(l.WORKFLOW)\n"
        command = [sys.executable, "-Pc", check + code, *arguments]
        variables = os.environ | {"PYTHONPATH": str(site)}
        done = subprocess.run(command, cwd=folder, env=variables, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    run.folder = folder
    return run


COMMAND = "from evornn.cli.main import main; main()"


def test_each_example_has_under_thirty_lines():
    examples = ROOT / "docs/examples"
    groups = [[examples / f"{name}.py"] for name in ("gru", "equinox_lstm", "copy_task", "cart_pole")]
    for files in (*groups, examples.glob("guessing/*.*")):
        assert sum(len(file.read_text().splitlines()) for file in files) < 30


@pytest.mark.slow
def test_from_the_wheel_a_search_and_adam_train_the_gru(as_a_user):
    (code,) = re.findall(
        r"```python\n(import[^`]*gru[^`]*)```", (ROOT / "docs/extending.md").read_text("utf-8")
    )
    scores = dict(map(str.split, as_a_user(code).splitlines()))
    assert scores.keys() == {"es_adam", "adam"}
    assert min(map(float, scores.values())) > 0.8


@pytest.mark.slow
def test_from_the_wheel_a_policy_balances_the_pole_without_velocities(as_a_user):
    assert float(as_a_user((ROOT / "docs/examples/cart_pole.py").read_text())) > 450


@pytest.mark.slow
def test_from_the_wheel_the_copy_task_gives_its_table_and_its_figure(as_a_user):
    flags = "--task docs/examples/copy_task.py --network docs/examples/gru.py --methods es_adam --budget 300"
    as_a_user(COMMAND, "arena", *flags.split())
    out = as_a_user.folder / "arena"
    table = pd.read_csv(out / "table.csv").set_index(["network", "method"])
    assert table.loc[[("lstm", "adam"), ("gru", "adam")], "test_error_high"].max() < 0.8
    assert table["ratio_low"].dropna().gt(1).tolist() == [True, True]
    assert re.search(r"gru & ES-Adam & 10 & [\d.]+ \{\[\}[\d.]+, [\d.]+\]", (out / "table.tex").read_text())
    assert (out / "figure.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.slow
def test_from_the_wheel_the_example_study_stands_beside_a_stored_one(as_a_user):
    others = [f"{name}=null" for name in ("delgado2006", "saadat2017", "lim2019", "arena")]
    as_a_user(COMMAND, "reproduce", "--study", "docs/examples/guessing", "--", "--config", *others)
    results = as_a_user.folder / "results/rebuilt"
    page = (results / "report.html").read_text("utf-8")
    assert re.findall(r'<section id="(\w+)" class="chapter"', page) == ["schmidhuber2005", "guessing"]
    assert "times Adam's test error" in page
    shown = re.findall(r'id="guessing-([a-z_]+)"', page)  # it has no controls and no choices
    assert sorted(shown) == ["error_curves", "findings", "progress", "results", "tuning", "verdicts"]
    assert set(re.findall(r'href="#(guessing-[^"]+)"', page)) <= set(re.findall(r'id="([^"]+)"', page))
    assert [folder.name for folder in (results / "records").iterdir()] == ["guessing"]
