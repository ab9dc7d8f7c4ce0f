"""A user's optimiser gets its own neighbours, and their latest version."""

import importlib
import sys
import types

import numpy as np
import pytest

import evornn
from evornn.user_code import loading

AT_THE_TOP = "import helpers\ndef mine(objective, problem, settings, rng):\n"
INSIDE = "def mine(objective, problem, settings, rng):\n    import helpers\n"
BODY = "    objective(np.full(problem.dimension, helpers.WEIGHT))\nimport numpy as np\n"


def optimiser_in(folder, weight, beginning=AT_THE_TOP):
    folder.mkdir(exist_ok=True)
    (folder / "helpers.py").write_text(f"WEIGHT = {weight}\n")
    (folder / "opt.py").write_text(beginning + BODY)
    return folder / "opt.py"


def weight_from(file):
    model = evornn.fit(np.sin(np.arange(60) / 3), "esn", file, trainer_settings={"budget": 3, "bound": 1})
    return model._weights[0]


@pytest.mark.parametrize("beginning", [AT_THE_TOP, INSIDE], ids=["at the top", "inside"])
def test_each_optimiser_has_its_own_helpers_and_the_program_keeps_its_own(beginning, tmp_path, monkeypatch):
    programs = types.ModuleType("helpers")
    programs.__spec__ = types.SimpleNamespace(has_location=True, origin=tmp_path / "helpers.py")
    monkeypatch.setitem(sys.modules, "helpers", programs)
    path = list(sys.path)
    first, second = (
        optimiser_in(tmp_path / "v1", 0.1, beginning),
        optimiser_in(tmp_path / "v2", 0.2, beginning),
    )
    assert [weight_from(file) for file in (first, second, first)] == [0.1, 0.2, 0.1]
    assert (sys.modules["helpers"], sys.path) == (programs, path)


def test_an_edit_to_a_helper_or_its_data_is_seen_within_one_process(tmp_path):
    assert weight_from(optimiser_in(tmp_path, 0.1)) == 0.1
    (data := tmp_path / "weight.txt").write_text("0.25")
    file = optimiser_in(tmp_path, f"float(__import__('pathlib').Path({str(data)!r}).read_text())")
    assert weight_from(file) == 0.25
    data.write_text("0.125")
    assert weight_from(file) == 0.125


def test_a_neighbour_that_the_program_imports_later_is_shared(tmp_path, monkeypatch):
    assert weight_from(file := optimiser_in(tmp_path, 0.1)) == 0.1
    monkeypatch.syspath_prepend(tmp_path)
    try:
        importlib.import_module("helpers").WEIGHT = 0.5
        assert weight_from(file) == 0.5
    finally:
        del sys.modules["helpers"]


@pytest.mark.parametrize(
    "line", ["import steps.sizes", "from steps import sizes", "from steps.sizes import a"]
)
def test_what_its_imports_import_is_among_the_files_that_it_reads(line, tmp_path):
    (package := tmp_path / "steps").mkdir()
    (package / "sizes.py").write_text("from .deeper import a")
    (package / "deeper.py").write_text("a = 1")
    weight_from(optimiser_in(tmp_path, 0.1, f"{INSIDE}    {line}\n"))
    read = {path.name for path in loading.files_read() if path.is_relative_to(tmp_path) and path.is_file()}
    assert read == {"helpers.py", "sizes.py", "deeper.py"}
