"""The article's sentences: their figures, their checks and their links."""

import functools
import math
import re
import shutil

import numpy as np
import pandas as pd
import pytest
from workflows import ROOT

from evornn.declarations import load_study
from evornn.errors import UserError
from evornn.pages import overall, prose
from evornn.pages.article import anchor
from evornn.records import stored
from evornn.report.facts import Facts
from evornn.report.formats import rounded
from evornn.report.sources import Sources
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
    targets = re.findall(r"\]\(([^)]+)\)", " ".join(line.text for line in lines(name)))
    assert {anchor(target, name * (name in STUDIES)) for target in targets} <= known


@pytest.fixture
def copy(tmp_path):
    shutil.copytree(REFERENCE, tmp_path, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*.xz", "*.svg"))
    return tmp_path


def test_runs_that_turn_out_otherwise_keep_their_figures_and_lose_the_conclusion(copy):
    assert "It counts far" in text("answer", copy)
    assert "Evolino counts far" in text("schmidhuber2005", copy)
    table = pd.read_csv(file := copy / "schmidhuber2005/table1.csv")
    table.loc[table["method"] == "evolino", "longest_n_median"] = 7
    table.to_csv(file)
    assert "It counts far" not in text("answer", copy)
    assert "Evolino counts far" not in text("schmidhuber2005", copy)
    assert "up to n = 7, and" in text("schmidhuber2005", copy)


@pytest.mark.parametrize(("low", "is_said"), [(0.8, False), (0.95, True)])
def test_a_lead_shrinks_only_where_the_two_intervals_are_apart(low, is_said, copy):
    claims = pd.read_csv(file := copy / "delgado2006/claims.csv")
    claims.assign(effect_low=low, effect_high=0.9).to_csv(file)
    assert ("forecasting shrinks" in text("delgado2006", copy)) == is_said


def test_the_answer_names_the_kinds_of_problem_that_each_side_wins(copy):
    contests = pd.read_csv(file := copy / "arena/contests.csv")
    winners = {"adding_10": "gradient", "one_pole": "gradient", "two_poles": "search"}
    contests.assign(outcome=contests["task"].map(winners).fillna("unresolved")).to_csv(file)
    answer = text("answer", copy)
    assert "can beat the gradient at learning from reward" in answer
    assert "wins 1 of 7 tasks in remembering over a long lag and 1 of 4 in control from reward" in answer
    assert "A search clearly wins 1 of 4 tasks in control from reward alone." in answer

    contests.assign(outcome="unresolved").to_csv(file)
    assert not re.search("can beat the gradient|clearly wins [0-9]", text("answer", copy))


@pytest.mark.parametrize(
    ("studies", "said", "unsaid"),
    [
        (["saadat2017"], "We rebuilt one paper in", "Evolino|Delgado|Lim|small tasks|substitute"),
        (["lim2019", "saadat2017"], "The data of one paper cannot", "Evolino|Delgado|four"),
        (["arena"], "small tasks", "We rebuilt|Saadat|substitute"),
    ],
)
def test_the_overall_parts_speak_only_of_the_studies_that_ran(studies, said, unsaid):
    parts = (prose.paragraphs(overall.part(name, REFERENCE, studies)) for name in overall.PARTS)
    article = " ".join(paragraph for part in parts for paragraph in part)
    assert said in article
    assert not re.search(unsaid, article)


@pytest.mark.parametrize(
    "figure",
    [
        'row("errors", method="chc").mse_tset',
        'row("errors", methd="chc").mse_test',
        'row("errors", method="cch").mse_test',
        'row("erors", method="chc").mse_test',
        'claim("mga_worst_trian", "paper").effect',
        'claim("mga_worst_train", "paper").efect',
        'readings("mga_worst_train", scalng="standardised").of',
        'over_drfit("paper")',
    ],
)
def test_a_misspelt_name_stops_the_chapter_and_names_its_line(figure, tmp_path):
    (source := tmp_path / "findings.md").write_text(f"A sentence.\nIt is {{{{ {figure} }}}}.")
    facts = prose.facts_of(overall.sources_in(REFERENCE, "delgado2006"))
    with pytest.raises(UserError, match=r"findings\.md, line 2: "):
        list(prose.lines(source, prose.names_in(facts)))


@pytest.mark.parametrize("study", STUDIES)
def test_a_config_that_lacks_a_method_or_an_experiment_only_loses_sentences(study):
    whole = overall.sources_in(REFERENCE, study)
    read = functools.cache(whole.table)
    runs, shortest = read("runs"), math.inf
    for column in ("method", "experiment"):
        present = list(runs[column].unique())
        for absent in {*present[:8], *present[-4:]}:
            fewer = overall.sources_in(REFERENCE, study)
            fewer.table = lambda name, column=column, absent=absent: (
                read(name)[read(name)[column] != absent] if column in read(name) else read(name)
            )
            shortest = min(shortest, sum(not line.left_out for line in prose.chapter(fewer)))
    assert 10 < shortest < len(lines(study))


def test_a_sentence_whose_figures_were_not_run_is_left_out_alone(tmp_path):
    (source := tmp_path / "text.md").write_text(
        "It is {{ runs.a }}.\nIt is {{ runs.b }}.\nIt is {{ absent.row('errors').mse_test }}.\n"
        "{% if runs.a > 1 %}So it is large.{% endif %}\n\nThe end."
    )
    names = {"runs": pd.Series({"a": 2.5, "b": np.nan}), "absent": Facts(Sources("delgado2006", {}))}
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
