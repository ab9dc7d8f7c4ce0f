"""The real workflow, through Snakemake."""

import itertools
import json
import re
import zipfile

import pandas as pd
import pytest
from workflows import ROOT, SMALL, SMALL_TARGETS, scheduled, snakemake

from evornn.cli.plan import plan
from evornn.declarations import load_study, paper_names
from evornn.experiment.config import Config
from evornn.fitting.merging import merge
from evornn.report.verdicts import load_statements

QUICK = ("--config", "scale=quick")
STUDY = "results/quick/delgado2006"
FORMATS = {"table": (".csv", ".md", ".tex"), "figure": (".svg", ".png", ".pdf", ".data.csv", ".ipynb")}


def test_quick_ends_by_printing_the_path_of_the_report(quick):
    folder, done = quick
    assert done.stdout.splitlines()[-1] == f"The report: {folder.resolve() / 'results/quick/report.html'}"


def test_a_second_run_of_quick_does_nothing(quick):
    assert scheduled(quick[0], *QUICK) == set()


@pytest.mark.parametrize(
    ("study", "tables", "figures"),
    [("delgado2006", 5, 6), ("saadat2017", 3, 2), ("lim2019", 1, 0), ("schmidhuber2005", 1, 5)],
)
def test_targets_lists_each_item_of_the_paper_in_each_format(quick, study, tables, figures):
    results = quick[0] / "results/quick"
    targets = pd.read_csv(results / "targets.csv").query("study == @study")
    counts = {"table": tables, "figure": figures}
    assert list(targets["item"]) == [f"{kind}{n + 1}" for kind, count in counts.items() for n in range(count)]
    for target in targets.itertuples():
        for suffix in FORMATS[target.item[:-1]]:
            assert (results / target.file).with_suffix(suffix).stat().st_size > 0


def test_every_claim_has_a_row_and_quick_gives_no_verdict(quick):
    claims = pd.read_csv(quick[0] / "results/quick/claims.csv")
    declared = {(study, each.id) for study in paper_names() for each in load_statements(study)}
    assert set(zip(claims["study"], claims["claim"], strict=True)) == declared
    assert set(claims["verdict"]) == {"not_testable"}
    assert claims["reason"].notna().all()


@pytest.mark.parametrize("study", paper_names())
def test_every_method_passes_its_positive_control(quick, study):
    controls = pd.read_csv(quick[0] / "results/quick" / study / "positive_controls.csv")
    assert len(controls) > 0
    failed = controls.loc[~controls["passed"], ["method", "protocol"]].to_numpy().tolist()
    # ES as printed fails from both starts, so no claim fails by it.
    assert failed == ([["es", "paper"]] * 2 if study == "lim2019" else [])


def test_each_paper_has_its_multiverse_and_every_study_its_placebo(quick):
    for study in (*paper_names(), "arena"):
        assert len(pd.read_csv(quick[0] / "results/quick" / study / "placebo.csv")) > 0
        assert (
            study == "arena"
            or pd.read_csv(quick[0] / "results/quick" / study / "multiverse.csv")["reading"].nunique() > 1
        )


def test_the_arena_gives_one_answer_for_each_task(quick):
    answers = pd.read_csv(quick[0] / "results/quick/arena/answers.csv")
    assert ",".join(answers) == "family,task,budget,outcome,search,rival,ratio,low,high"
    assert list(answers["task"]) == ["adding_10", "cue_10", "one_pole"]
    assert not answers["outcome"].isin(["search", "gradient"]).any()  # three seeds can show no winner


def test_every_method_that_runs_has_a_name_and_a_colour(quick):
    for study in paper_names():
        runs = pd.read_csv(quick[0] / "results/quick" / study / "runs.csv")
        assert set(runs.loc[runs["experiment"] != "robustness", "method"]) <= set(load_study(study).methods)


def test_a_notebook_is_kept_as_it_ran_with_its_figure(small):
    notebook = json.loads((small / STUDY / "figure6.ipynb").read_bytes())
    assert notebook["metadata"]["papermill"]["parameters"]["output"] == f"{STUDY}/figure6"
    assert "image/png" in notebook["cells"][-1]["outputs"][0]["data"]


def test_from_empty_a_schematic_schedules_no_training(tmp_path):
    assert scheduled(tmp_path, f"{STUDY}/figure1.pdf") == {f"{STUDY}/figure1.svg"}


def test_from_empty_table4_schedules_only_its_own_runs(tmp_path):
    runs = {
        path for path in scheduled(tmp_path, "results/full/delgado2006/table4.csv") if "/records/" in path
    }
    methods = ("gga", "sga", "mga", "clearing", "chc", "tbptt", "rtrl")
    assert runs == {
        f"results/full/records/delgado2006/gdp/paper/{name}/seeds_20000-20029.jsonl.gz" for name in methods
    }


def test_a_changed_setting_reruns_that_method_alone(small):
    overrides = merge(SMALL, {"delgado2006": {"methods": {"chc": {"optimiser": {"population": 40}}}}})
    runs = {path for path in scheduled(small, *SMALL_TARGETS, overrides=overrides) if path.endswith(".gz")}
    assert runs
    assert all("/chc/" in path for path in runs)


def test_a_deleted_figure_comes_back_the_same_and_nothing_else_runs(small):
    figure = small / STUDY / "figure6.svg"
    before = figure.read_bytes()
    figure.unlink()
    assert "1 of 1 steps" in snakemake(small, *SMALL_TARGETS, overrides=SMALL).stderr
    assert figure.read_bytes() == before


def test_a_deleted_figure_is_drawn_again_for_the_report(quick):
    (figure := quick[0] / STUDY / "figure6.svg").rename(aside := figure.with_name("aside"))
    jobs = scheduled(quick[0], *QUICK)
    aside.rename(figure)
    assert jobs == {f"{STUDY}/figure6.svg", "results/quick/report.html"}


def test_as_a_module_on_one_core_in_other_batches_and_with_fewer_seeds_it_gives_the_same_numbers(
    small, tmp_path
):
    changes = {"seeds": 3, "seeds_per_job": 3, "tuning": {"trials_per_job": 2}, "experiments": {"debt": None}}
    (tmp_path / "Snakefile").write_text(
        f"module study:\n    snakefile: {str(ROOT / 'Snakefile')!r}\n    config: config['evornn']\n"
        "    prefix: 'theirs'\n"
        "use rule * from study as study_*\n"
        f"rule mine:\n    input: 'theirs/{STUDY}/runs.csv'\n    output: 'mine.csv'\n"
        "    shell: 'cp {input} {output}'\n"
    )
    overrides = {"evornn": merge(SMALL, {"delgado2006": changes}), "of_my_own": 1}
    snakemake(tmp_path, "mine.csv", "--snakefile=Snakefile", overrides=overrides, cores=1)
    few, many = (
        pd.read_csv(file).drop(columns="seconds")
        for file in (tmp_path / "mine.csv", small / STUDY / "runs.csv")
    )
    assert len(few.merge(many)) == len(few) == 2 * 3 * 3


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (
            ("--config", "delgado2006={sedes: 3}"),
            "config: delgado2006.sedes is not a known key. Did you mean seeds?",
        ),
        (
            ("--config", "scale=tiny"),
            "config: scale is 'tiny'; it must be one of quick, full, wide, rebuilt.",
        ),
    ],
)
def test_a_bad_config_stops_before_any_job_with_one_line(tmp_path, arguments, message):
    done = snakemake(tmp_path, *arguments, check=False)
    assert done.returncode != 0
    assert [line for line in (done.stdout + done.stderr).splitlines() if "profile" not in line] == [message]
    assert not (tmp_path / "results").exists()


def test_snakemake_finds_no_lint(tmp_path):
    done = snakemake(tmp_path, "--lint", *QUICK)
    assert "Lints" not in done.stdout + done.stderr


def test_papers_is_the_23_items_and_a_study_is_its_own_results(tmp_path):
    papers = scheduled(tmp_path, "papers")
    items = {path for path in papers if path.count("/") == 3}
    assert len(items) == 23
    assert all(re.search(r"/(table|figure)\d\.", path) for path in items)
    assert not [path for path in papers if "/alternatives/" in path or "/arena/" in path]
    assert all("/lim2019/" in path for path in scheduled(tmp_path, "lim2019", *QUICK))


def test_the_plan_counts_the_jobs_of_a_dry_run(tmp_path):
    overrides = {"saadat2017": {"seeds_per_job": 4, "tuning": {"trials_per_job": 15}}}
    counted = plan(Config(ROOT, overrides), "full").loc["all", "jobs"]
    assert (
        len(scheduled(tmp_path, overrides=overrides))
        == counted
        > plan(Config(ROOT, {}), "full").loc["all", "jobs"]
    )


@pytest.mark.parametrize("flag", ["--dag", "--summary"])
def test_a_look_at_the_workflow_needs_no_cores(tmp_path, flag):
    assert "table4" in snakemake(tmp_path, f"{STUDY}/table4.csv", flag, cores=None).stdout


def test_the_docs_show_the_rule_graph(tmp_path):
    def edges(graph):
        names = dict(re.findall(r"(id\d+)\[(\w+)\]", graph))
        arrows = [[side.split(" & ") for side in sides] for sides in re.findall(r"(\w.*) --> (.+)", graph)]
        pairs = (pair for sides in arrows for pair in itertools.product(*sides))
        return {tuple(names.get(end, end) for end in pair) for pair in pairs}

    drawn = edges(snakemake(tmp_path, "--rulegraph", "mermaid-js", *QUICK, cores=None).stdout)
    shown = edges((ROOT / "workflow/README.md").read_text("utf-8"))
    assert shown == {edge for edge in drawn if edge[1] != "all"}


def test_snakemakes_report_holds_the_tables_and_figures_with_their_captions(small):
    snakemake(small, *SMALL_TARGETS, "--report", "report.zip", overrides=SMALL, cores=None)
    with zipfile.ZipFile(small / "report.zip") as packed:
        names, page = " ".join(packed.namelist()), packed.read("report/report.html").decode()
    assert "table4.csv" in names
    assert "figure6.svg" in names
    assert "The best run is the one with the lowest training error" in page


def test_the_workflow_touches_no_private_attribute_of_snakemake():
    files = [ROOT / "Snakefile", *ROOT.glob("workflow/*/*.smk"), *ROOT.glob("workflow/scripts/*.py")]
    used = {
        name for file in files for name in re.findall(r"(?<![/\w])workflow\.(\w+)", file.read_text("utf-8"))
    }
    assert used == {"current_basedir", "dag", "non_local_exec", "touch"}
