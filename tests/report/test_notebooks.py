"""Each figure's notebook, run as a reader would: alone, from its own folder, on the reference.

The cells run in this process, since a kernel takes longer to start than most figures take to draw.
The quick scale runs them through papermill.
"""

import itertools
import os
import re
import shutil
import sys
import sysconfig
import venv
from pathlib import Path

import matplotlib as mpl
import nbformat
import pandas as pd
import pytest
from workflows import ROOT, scheduled, snakemake

from evornn.declarations import load_study, study_names
from evornn.experiment import code_hash
from evornn.records import stored
from evornn.report import drawing
from evornn.report.notebooks import execute
from evornn.report.plotted import plotted_values

FIGURES = {
    ROOT / item.notebook(study, name): (study, name, item)
    for study in study_names()
    for name, item in load_study(study).items.items()
    if item.kind == "figure"
}
OVERVIEW = ROOT / "notebooks/every_paper/overview.ipynb"
NOTEBOOKS = pytest.mark.parametrize("notebook", FIGURES, ids=lambda path: f"{path.parent.name}/{path.stem}")


class Writes:
    """The files that this process opens for writing, and the folders that it makes."""

    paths = None

    @classmethod
    def note(cls, event, arguments):
        is_write = event == "os.mkdir" or (event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR))
        if cls.paths is not None and is_write and not re.search(r"__pycache__|^\d+$", str(arguments[0])):
            cls.paths.append(Path(arguments[0]).resolve())


sys.addaudithook(Writes.note)


def code_cells(notebook):
    return [cell for cell in nbformat.read(notebook, 4).cells if cell.cell_type == "code"]


@pytest.fixture
def run(monkeypatch):
    """Runs a notebook that shows one picture. Gives its variables, and the paths that it wrote."""

    def run(notebook, edit=("", ""), **parameters):
        variables, shown, written = {}, [], []
        with monkeypatch.context() as patch, mpl.rc_context():
            patch.chdir(notebook.parent)
            patch.setattr(drawing, "display", shown.append)
            patch.setattr(Writes, "paths", written)
            for cell in code_cells(notebook):
                exec(cell.source.replace(*edit), variables)
                variables |= parameters if "parameters" in cell.metadata.get("tags", []) else {}
        assert [image.data[:4] for image in shown] == [b"\x89PNG"]
        return variables, written

    return run


def test_each_figure_has_a_notebook_and_each_notebook_a_figure():
    assert set(ROOT.glob("notebooks/*/*.ipynb")) == {*FIGURES, OVERVIEW}


def test_the_overview_marks_the_published_effect_and_ours_of_each_main_claim(run):
    drawn = plotted_values(run(OVERVIEW)[0]["figure"])["x"].dropna().to_numpy(float)
    claims = (
        pd.read_csv(ROOT / stored.RELATIVE / "claims.csv").query("main").dropna(subset="published_effect")
    )
    published = claims.groupby("claim")["published_effect"].first()
    effects = [value for value in (*published, *claims["effect"]) if 1e-4 < value < 1e6]
    assert len(effects) > 40
    assert all(abs(drawn / value - 1).min() < 1e-6 for value in effects)


@NOTEBOOKS
def test_it_is_stored_without_outputs_and_its_parameters_are_its_rules_inputs(notebook):
    cells, (*_, item), parameters = code_cells(notebook), FIGURES[notebook], {}
    assert not any(cell.outputs or cell.execution_count for cell in cells)
    (cell,) = (cell for cell in cells if "parameters" in cell.metadata.get("tags", []))
    exec(cell.source, {}, parameters)
    files = {f"{name}_file" for name in (*item.reads, *item.series, *item.tables)}
    assert set(parameters) == {*files, "output", *["study"] * item.is_shared}


@NOTEBOOKS
def test_as_it_is_it_writes_nothing_and_draws_what_the_workflow_drew_from_its_subset(notebook, run):
    study, name, item = FIGURES[notebook]
    is_stored = study not in ("compare", "own_task")  # those two draw an example
    variables, written = run(notebook)
    assert variables["output"] is None
    assert written == []
    if is_stored and (item.reads or item.series):
        drawn = plotted_values(variables["figure"])
        published = pd.read_csv(
            ROOT / stored.RELATIVE / variables.get("study", study) / f"{name}.data.csv.xz"
        )
        assert list(drawn["label"]) == list(published["label"].astype(object).fillna(""))
        for axis in "xy":  # the reference rounds its series
            expected = pytest.approx(list(published[axis]), 1e-3, 1e-5 if item.series else 0, nan_ok=True)
            assert list(drawn[axis]) == expected


def test_given_an_output_it_writes_there_alone(run, tmp_path):
    _, written = run(ROOT / "notebooks/lim2019/probe.ipynb", output=str(tmp_path / "mine"))
    assert all(path.is_relative_to(tmp_path.resolve()) for path in written)
    assert {path.name for path in tmp_path.iterdir()} == {
        f"mine.{suffix}" for suffix in ("svg", "png", "pdf", "data.csv")
    }


def test_a_kernel_shows_the_figure_once_in_a_python_that_has_only_our_dependencies(tmp_path, monkeypatch):
    """As under --sdm conda."""
    venv.create(tmp_path / "env")
    (packages,) = tmp_path.glob("env/lib/*/site-packages")
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    monkeypatch.setattr(sys, "executable", str(tmp_path / "env/bin/python"))
    monkeypatch.chdir(ROOT / "notebooks/compare")
    execute(Path("forecast_figure.ipynb"), {}, tmp_path / "executed.ipynb")
    outputs = [output for cell in code_cells(tmp_path / "executed.ipynb") for output in cell.outputs]
    assert ["image/png" in output.get("data", {}) for output in outputs] == [True]


def edits_in_docs():
    """Each is a notebook, a line of it, and what replaces the line."""
    pattern = r"`(notebooks/\S+\.ipynb)`[^`]*```diff\n-(.*)\n\+(.*)\n```"
    found = re.findall(pattern, (ROOT / "docs/reproducing.md").read_text("utf-8"))
    return [(ROOT / notebook, (old, new)) for notebook, old, new in found]


def test_the_docs_line_gives_a_log_axis(run):
    notebook, edit = edits_in_docs()[0]
    assert {axes.get_yscale() for axes in run(notebook, edit)[0]["figure"].axes} == {"log"}


@pytest.mark.parametrize(("place", "kept", "dropped"), [(1, "HS", "PSO"), (2, "CHC", "RTRL")])
def test_the_docs_lines_give_one_method_less(run, place, kept, dropped):
    labels = set(plotted_values(run(*edits_in_docs()[place])[0]["figure"])["label"])
    assert kept in labels
    assert dropped not in labels


@pytest.mark.parametrize(
    ("file", "touched"),
    [
        ("report/style.py", set(FIGURES)),
        ("studies/lim2019/calibration.py", {ROOT / "notebooks/lim2019/data.ipynb"}),
        ("pages/html.py", set()),
    ],
)
def test_an_edit_to_a_module_touches_the_notebooks_that_import_it(file, touched, monkeypatch):
    before, digest = {each: code_hash.code_hash([], [each]) for each in FIGURES}, code_hash._digest
    monkeypatch.setattr(
        code_hash, "_digest", lambda path: b"" if path == code_hash.PACKAGE / file else digest(path)
    )
    monkeypatch.setattr(code_hash, "_hash", code_hash._hash.__wrapped__)
    assert {each for each in FIGURES if code_hash.code_hash([], [each]) != before[each]} == touched


def test_the_hash_reads_past_magics_and_a_cell_that_does_not_parse(tmp_path):
    cells = map(nbformat.v4.new_code_cell, ["for", "%matplotlib inline\nfrom evornn.report import marks"])
    nbformat.write(nbformat.v4.new_notebook(cells=list(cells)), notebook := tmp_path / "mine.ipynb")
    assert code_hash.PACKAGE / "report/marks.py" in code_hash._imports(notebook)


def test_a_notebook_replaced_by_an_older_file_redraws_its_figure_alone(tmp_path, monkeypatch):
    for name in ("workflow", "notebooks", "envs"):
        shutil.copytree(ROOT / name, tmp_path / name)
    for name in ("Snakefile", "config.yaml"):
        shutil.copy(ROOT / name, tmp_path)
    monkeypatch.setattr("workflows.ROOT", tmp_path)
    figures = [f"results/full/delgado2006/figure{number}.svg" for number in (2, 3)]
    (tmp_path / "results/full/delgado2006").mkdir(parents=True)
    for figure, suffix in itertools.product(figures, (".svg", ".png", ".pdf", ".data.csv", ".ipynb")):
        (tmp_path / figure).with_suffix(suffix).touch()
    snakemake(tmp_path, *figures, "--touch")

    notebook = tmp_path / "notebooks/delgado2006/figure2.ipynb"
    notebook.write_text(notebook.read_text("utf-8").replace("Recombine", "Cross over"), "utf-8")
    os.utime(notebook, (0, 0))
    assert scheduled(tmp_path, *figures) == {figures[0]}


@pytest.mark.parametrize(("slots", "panels"), [(17, 4), (8, 2), (1, 2)])
def test_only_a_day_like_the_markets_is_drawn_beside_its_profile(run, tmp_path, rng, slots, panels):
    series = pd.DataFrame({"variance": rng.lognormal(size=680), "slot": pd.RangeIndex(680) % slots})
    series.to_csv(file := tmp_path / "intraday.csv", index=False)
    variables, _ = run(ROOT / "notebooks/lim2019/data.ipynb", intraday_file=file)
    assert len(variables["figure"].axes) == panels
