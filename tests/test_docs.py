"""The docs say what the code and the reference do."""

import inspect
import re
import runpy
import shlex

import pytest
import update_docs
import yaml
from workflows import ROOT, designs, scheduled

import evornn
from evornn import plugins
from evornn.baselines import stretch
from evornn.cli.main import parse
from evornn.experiment import comparison, slurm
from evornn.experiment.condition import MOST_SEEDS
from evornn.experiment.config import Config
from evornn.fitting import memory, ranges
from evornn.fitting.catalogue import load_catalogue
from evornn.fitting.tune import MOST_TRIALS
from evornn.fitting.validation import MOST_OF_ANY_COUNT, MOST_STEPS
from evornn.reading import cells
from evornn.reference import rerun, sample
from evornn.statistics import blow_ups
from evornn.statistics.claims import Claim
from evornn.statistics.intervals import ALPHA, MARGIN
from evornn.statistics.judgement import LEAST_LEARNT
from evornn.studies.arena import answers
from evornn.tasks import forecasting
from evornn.user_code import watchdog

PAGES = pytest.mark.parametrize("page", update_docs.pages(), ids=lambda page: page.name)
FENCED = re.compile(r"```(\w+)\n(.*?)```", re.DOTALL)


def facts():
    """Every number in the prose, in its words."""
    claim = Claim(id="", statement="", place="", rule="reproduces")
    full, quick = (Config(ROOT, {}).studies(scale)["lim2019"] for scale in ("full", "quick"))
    held_out, level = forecasting.HELD_OUT, f"{1 - ALPHA:.0%} interval"
    python = re.search(r'requires-python = ">=(.*)"', (ROOT / "pyproject.toml").read_text())[1]
    newest_python = runpy.run_path(str(ROOT / "envs/obstacle.py"))["NEWEST_PYTHON"][1]
    seeds = yaml.safe_load((ROOT / "workflow/compare.yaml").read_text())["compare"]["seeds"]
    ridge = comparison.compared_layer()["networks"]["evolino_lstm"]["ridge"]
    return [
        level,
        f"Python {python} to 3.{newest_python}",
        "x86-64",
        f"at most {sample.LONGEST_SECONDS:g} seconds",
        rerun.LAPACK.words,
        rerun.ILL_CONDITIONED.words.partition(",")[0],
        f"a season of {comparison.SEASONAL_HORIZONS[0]} to {comparison.SEASONAL_HORIZONS[-1]} steps, or else "
        f"{comparison.USUAL_HORIZON}",
        f"| {seeds} | The runs of each method",
        f"fewer than {forecasting.SHORTEST} values",
        f"first {1 - 2 * held_out:.0%} and forecasting the next {held_out:.0%}",
        f"those {1 - held_out:.0%}, and forecasts the whole horizon from up to "
        f"{forecasting._MOST_ORIGINS} points in the last {held_out:.0%}",
        f"error is {MARGIN - 1:.0%} below",
        f"significant at {ALPHA:.0%}",
        f"{1 - ALPHA:.0%} band",
        f"penalty from {ridge['log_between'][0]} upwards",
        f"last {stretch.FITTED_STEPS:,} values",
        f"season longer than {stretch.LONGEST_SEASON}",
        f"Up to {cells.MOST_ROWS:,} rows and {cells.MOST_BYTES // 10**6} MB",
        f"assume {len(full.series['intraday']['profile'])} half-hours",
        f"outer {ranges._EDGE:.0%} of a range",
        f"searches are numbered from {min(full.first_seed, full.tuning.first_search):,}",
        f"quick scale's seeds start at {quick.first_seed:,}",
        f"at least {LEAST_LEARNT:.0%} of their runs",
        f"within a factor of {claim.region[1]:g}",
        f"within a factor of {claim.margin} of",
        f"| Seeds | {MOST_SEEDS:,} |",
        f"| Tuning trials | {MOST_TRIALS:,} |",
        f"| Steps of a forecast | {MOST_STEPS:,} |",
        f"or a length | {MOST_OF_ANY_COUNT:,} |",
        f"| {memory.MOST_MEGABYTES // 1000} GB",
        f"| {watchdog.CALL_SECONDS:g} seconds, and {watchdog.IMPORT_SECONDS:g} to import",
        f"more than {blow_ups.OVER_CONSTANT} times a constant",
        f"limit is {blow_ups.OVER_PERSISTENCE:,} times",
        f"finished job for {slurm.LEAST_JOB_AGE} seconds",
        *arena_facts(),
        'width="46%"',
        "Ollivier 2018",
        "Heber et al. 2009",
        "FTSE 100",
        "IEEE 754",
        "et al. 2023",
        "et al. 2018",
        "Nelson, 2020",
        "et al., 2021",
    ]


def arena_facts():
    design = designs()["arena"]

    def values(experiment, part, key, method=None):
        own = (
            each for each in design.conditions if each.experiment == experiment and each.setup.method.network
        )
        found = {each.setup.dump()[part].get(key) for each in own if method in (None, each.method)}
        return sorted(found - {None})

    def budgets(*experiments):
        passes = (values(name, "method", "budget", "elitist")[0] for name in experiments)
        return f"| {', '.join(f'{count:,}' for count in passes)} |"

    def lengths(experiment):
        series = (design.series[name] for name in design.experiments[experiment].series)
        return sorted({each.settings.length for each in series})

    few, usual, many = (
        values(name, "network", "hidden")[0] for name in ("few_weights", "main", "many_weights")
    )
    short, long = values("memory", "method", "budget")
    memory, control = design.experiments["memory"], design.experiments["control"]
    *corridors, balanced = lengths("control")
    return [
        budgets("low_budget", "high_budget", "top_budget"),
        budgets("main"),
        f"{long:,} passes, and {short:,} at the longest lag",
        *{
            f"| {values(name, 'method', 'budget')[0]:,} passes |"
            for name in ("forecasting", "free_running", "no_gradient")
        },
        f"| {values('control', 'method', 'budget')[0]:,} simulator steps",
        f"with {few} and {many} units in place of {usual}",
        "at lags of {}, {} and {}".format(*lengths("memory")),
        "corridor of {} or {} steps".format(*corridors),
        f"up for {balanced:,} steps",
        "error of {} or {} steps".format(*values("free_running", "task", "horizon")),
        "weights on {} levels".format(*values("no_gradient", "network", "levels")),
        f"the {memory.seeds} seeds is tuned separately, in {memory.trials} trials",
        f"The {design.config.seeds} seeds share {control.searches} tuning searches of {control.trials} ",
        f"trial has {memory.tuning_share:.0%} of the budget",
        f"below {answers.SOLVED:.0%} *solves* the task, and counts as {answers.SOLVED:.0%}",
        f"test error below {answers.LEARNT:.0%}",
        f"not wholly within {MARGIN - 1:.0%} of",
        "Wieland (1991)",
        "Bakker (2002)",
        "et al. (2008)",
        "S&P 500",
    ]


def prose(page):
    return re.sub(r"\s+", " ", FENCED.sub("", update_docs.BLOCK.sub("", page.read_text("utf-8"))))


@PAGES
def test_its_generated_blocks_are_current(page):
    assert update_docs.filled(page.read_text("utf-8")) == page.read_text("utf-8")


def test_every_other_number_is_the_codes():
    text = " ".join(map(prose, update_docs.pages()))
    for fact in facts():
        assert fact in text
        text = text.replace(fact, "")
    text = re.sub(r"[Ff]ormat [123]", "", text)
    names = (
        r"`[^`]*`|\]\([^)]*\)|[A-Za-z]+-?\d+|\b\d\. |(?<![\d.,])[01](?![\d.,%]\d)"  # and list marks, 0 and 1
    )
    assert re.findall(r".{0,30}\d.{0,10}", re.sub(names, "", text)) == []


@PAGES
def test_its_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", FENCED.sub("", page.read_text("utf-8"))):
        target = target or page.name
        assert (page.parent / target).exists()
        if anchor:
            text = (page.parent / target).read_text("utf-8").lower().replace("'", "")
            assert f"# {anchor.replace('-', ' ')}\n" in text


def test_every_evornn_command_parses_and_every_target_and_override_is_known(tmp_path):
    blocks = [
        block
        for page in update_docs.pages()
        for kind, block in FENCED.findall(page.read_text("utf-8"))
        if kind == "sh"
    ]
    commands = [
        shlex.split(line, comments=True)
        for block in blocks
        for line in block.replace("\\\n", "").splitlines()
    ]
    assert len(commands) > 20
    for words in commands:
        if words[:2] == ["./run", "evornn"]:
            assert parse(words[2:]).run
        for study, changes in (word.split("=", 1) for word in words if "={" in word and "prices" not in word):
            assert designs("quick", **{study: yaml.safe_load(changes.replace("docs/", f"{ROOT}/docs/"))})
    targets = {
        word for words in commands for word in words if re.match("results/(full|quick|rebuilt)/", word)
    }
    assert scheduled(tmp_path, *targets) >= targets


def test_the_python_example_runs_and_the_table_has_fits_defaults(tmp_path, monkeypatch, capsys):
    text = (ROOT / "docs/forecasting.md").read_text("utf-8")
    monkeypatch.chdir(tmp_path)
    exec(dict(FENCED.findall(text))["python"], {})
    assert "2020-06-01" in capsys.readouterr().out
    for name, parameter in list(inspect.signature(evornn.fit).parameters.items())[1:]:
        assert f"| `{name}` | `{parameter.default!r}` |".replace("'", '"') in text


def test_the_docs_name_the_whole_api():
    text = " ".join(map(prose, update_docs.pages()))
    assert [name for name in evornn.__all__ if not re.search(rf"`(evornn\.)?{name}\b", text)] == []


def test_the_page_of_methods_names_them_all():
    text = (ROOT / "docs/methods.md").read_text("utf-8")
    modules = [name for package in ("networks", "optimisers", "baselines") for name in plugins.names(package)]
    assert [name for name in (*modules, *load_catalogue().methods) if f"`{name}`" not in text] == []


def test_the_citation_has_this_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text("utf-8"))["version"] == evornn.__version__
