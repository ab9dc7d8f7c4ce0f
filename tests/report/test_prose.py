"""The article's sentences: their figures, their checks and their links."""

import re
import shutil

import numpy as np
import pandas as pd
import pytest
from workflows import ROOT

from evornn.report import overall, prose, stored
from evornn.report.article import anchor
from evornn.report.catalogue import load_study
from evornn.report.formats import rounded
from evornn.report.verdicts import load_statements

REFERENCE = ROOT / stored.RELATIVE
STUDIES = list(stored.read_provenance(REFERENCE)["studies"])
TEXTS = pytest.mark.parametrize("name", [*STUDIES, *overall.PARTS])


def lines(name, folder=REFERENCE):
    if name in STUDIES:
        return list(prose.chapter(overall.sources_in(folder, name)))
    return list(overall.part(name, folder, STUDIES))


def text(name, folder):
    return prose.plain(" ".join(prose.paragraphs(lines(name, folder))))


@TEXTS
def test_the_reference_bears_out_every_conclusion(name):
    assert [(line.source, line.left_out) for line in lines(name) if line.left_out] == []


@pytest.mark.parametrize("study", STUDIES)
def test_the_rule_was_given_every_table_that_the_chapter_quotes(study):
    stored_text = (REFERENCE / study / "findings.md").read_text("utf-8")
    assert stored_text.strip().split("\n\n") == prose.paragraphs(lines(study))


@TEXTS
def test_every_link_names_an_item_a_claim_or_a_choice(name):
    known = {f"{study}-{item}" for study in STUDIES for item in load_study(study).items}
    for study in (each for each in STUDIES if load_study(each).is_paper):
        known |= {f"{study}-claim-{each.id}" for each in load_statements(study)}
        known |= {f"{study}-choice-{each.id}" for each in load_study(study).choices}
    targets = re.findall(r"\]\(([^)]+)\)", " ".join(line.source for line in lines(name)))
    assert {anchor(target, name * (name in STUDIES)) for target in targets} <= known


def test_runs_that_turn_out_otherwise_keep_their_figures_and_lose_the_conclusion(tmp_path):
    shutil.copytree(REFERENCE, tmp_path, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*.xz", "*.svg"))
    assert "It reproduces" in text("answer", tmp_path)
    assert "results come back" in text("schmidhuber2005", tmp_path)
    table = pd.read_csv(file := tmp_path / "schmidhuber2005/table1.csv")
    table.assign(longest_n_mean=table["longest_n_mean"].mask(table["method"] == "evolino", 7)).to_csv(file)
    assert "It reproduces" not in text("answer", tmp_path)
    assert "results come back" not in text("schmidhuber2005", tmp_path)
    assert "up to n = 7 on average" in text("schmidhuber2005", tmp_path)


def test_a_sentence_whose_figures_were_not_run_is_left_out_alone(tmp_path):
    (source := tmp_path / "text.md").write_text(
        "It is {{ runs.a }}.\nIt is {{ runs.b }}.\nIt is {{ runs.c }}.\n"
        "{% if runs.a > 1 %}So it is large.{% endif %}\n\nThe end."
    )
    names = {"runs": pd.Series({"a": 2.5, "b": np.nan})}
    assert prose.paragraphs(prose.lines(source, names)) == ["It is 2.5. So it is large.", "The end."]
    assert prose.paragraphs(prose.lines(source, names, conclude=False)) == ["It is 2.5.", "The end."]


@pytest.mark.parametrize(
    ("value", "written"),
    [
        (np.int64(1013), "1,013"),
        (9932.0, "9,900"),
        (9.97, "10"),
        (1.036, "1.04"),
        (0.197, "0.20"),
        (0.0, "0.0"),
        (1.53e-5, "1.5×10⁻⁵"),
    ],
)
def test_a_figure_is_rounded_for_a_reader(value, written):
    assert rounded(value) == written
