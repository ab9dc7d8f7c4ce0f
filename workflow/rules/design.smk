# The rules' input functions. All are lookups in a study's design: its table of conditions, from config.yaml.
# A condition is one method on one network and series, in one experiment and under one protocol.
import dataclasses
import functools
import sys
from pathlib import Path
from types import SimpleNamespace

sys.path.remove(workflow.basedir)  # or a statistics.py beside the Snakefile would be taken for Python's

from evornn.errors import one_line_errors
from evornn.experiment import batches
from evornn.experiment.code_hash import code_hash, package_hash
from evornn.experiment.config import TARGET_SCALES, Config
from evornn.experiment.design import load_designs
from evornn.location import PACKAGE
from evornn.records.protocol import Protocol
from evornn.report import stored
from evornn.report.catalogue import ITEMS, STUDIES, SUFFIXES, load_study, study_names

ROOT = Path(workflow.basedir)
ENVIRONMENT = str(ROOT / "envs" / "environment.yaml")

with one_line_errors():
    CONFIG = Config(ROOT, config)  # `config` holds only the user's overrides


@functools.cache
def designs(scale):
    with one_line_errors():
        return load_designs(CONFIG, scale)


def design(wildcards):
    return look_up(designs(wildcards.scale), wildcards.study, wildcards)


def look_up(table, name, wildcards):
    if name not in table:
        sys.exit(f"{'/'.join(wildcards)} is not a result of this config. workflow/items/ lists the results.")
    return table[name]


# Conditions and their jobs


def group(wildcards):
    """The conditions of one {method} in one {experiment} and {protocol}, over all series and networks."""
    names = wildcards.experiment, wildcards.protocol, wildcards.method
    return look_up(batches.groups(design(wildcards)), names, wildcards)


def subset(wildcards):
    """The conditions of a {subset}, which workflow/items/{study}.yaml defines."""
    look_up(design(wildcards).study.subsets, wildcards.subset, wildcards)
    return design(wildcards).subset(wildcards.subset)


def numbers(span):
    first, _, last = span.partition("-")
    return range(int(first), int(last or first) + 1)


def settings(conditions):
    return [condition.dump() for condition in conditions]


def run_names(conditions):
    """The experiment, protocol, dataset, network and method of their runs."""
    return [condition.key(dataset) for condition in conditions for dataset in condition.datasets]


# Files


def series_files(wildcards, names):
    return [f"results/{wildcards.scale}/data/{wildcards.study}/{name}.csv" for name in dict.fromkeys(names)]


def trial_files(wildcards, conditions, seeds=None):
    """The outputs of `tune` that these conditions take their settings from, for these seeds or for all."""
    files, study = [], design(wildcards)
    for condition in (each for each in conditions if each.searches):
        wanted = set(map(condition.searches.of_seed, seeds or condition.seeds))
        names = batches.group_name(study, condition, Protocol.parse(condition.searches.protocol))
        own = batches.groups(study)[names].trial_files
        files += ["/".join([*names, file]) for file, searches in own.items() if wanted & set(searches)]
    return [f"results/{wildcards.scale}/trials/{wildcards.study}/{file}" for file in dict.fromkeys(files)]


def record_files(wildcards, conditions):
    """The outputs of `train` that hold the runs of these conditions."""
    study = design(wildcards)
    return [
        f"results/{wildcards.scale}/records/{wildcards.study}/{'/'.join(names)}/{file}"
        for names in dict.fromkeys(batches.group_name(study, each, each.protocol) for each in conditions)
        for file in batches.groups(study)[names].record_files
    ]


def item(wildcards):
    """The entry of an {item} in workflow/items/{study}.yaml."""
    return look_up(design(wildcards).items, wildcards.item, wildcards)


def analysis(wildcards):
    """What the tests need to know of the design: its tuning searches and its readings."""
    return design(wildcards).analysis | {"too_small": stored.scale_of_runs(wildcards.scale) == "quick"}


def item_inputs(wildcards):
    """What an item's entry says that it reads, by name."""
    folder, entry = f"results/{wildcards.scale}/{wildcards.study}", item(wildcards)
    of_whole_study = {
        "chosen": f"{folder}/tidy/all/chosen.csv",
        "checks": f"{folder}/tidy/all/checks.csv",
        **{name: f"{folder}/{name}.csv" for name in ("claims", "comparisons", "multiverse")},
    }
    kinds = [kind for kind in entry.reads if kind != "config"]
    inputs = {kind: of_whole_study.get(kind, f"{folder}/tidy/{entry.subset}/{kind}.csv") for kind in kinds}
    inputs |= {name: f"{folder}/{name}.csv" for name in entry.tables}
    return inputs | dict(zip(entry.series, series_files(wildcards, entry.series)))


def notebook(wildcards):
    """The notebook that draws an {item}."""
    return ROOT / item(wildcards).notebook(wildcards.study, wildcards.item)


def item_origin(scale, study, name):
    """What the report says of an item: its input files, and how many runs its subset has."""
    own = designs(scale)[study]
    inputs = item_inputs(SimpleNamespace(scale=scale, study=study, item=name)).values()
    return {
        "inputs": [file.removeprefix(f"results/{scale}/") for file in inputs],
        "runs": sum(len(each.seeds) * len(each.datasets) for each in own.subset(own.items[name].subset)),
    }


def item_names(kind):
    """A pattern for the items of one kind, in any study."""
    items = [pair for study in study_names() for pair in load_study(study).items.items()]
    return "|".join(sorted({name for name, entry in items if entry.kind == kind}))


def reported_studies(scale):
    return [name for name, each in designs(scale).items() if each.study.in_report]


def reported_papers(scale):
    return [name for name, each in designs(scale).items() if each.study.is_paper]


def items_of_papers(scale):
    makers = {"table": "make_table", "figure": "draw_figure"}
    return [
        {"study": study, "item": name, "file": f"{study}/{name}{SUFFIXES[entry.kind]}", "rule": makers[entry.kind]}
        for study in reported_papers(scale)
        for name, entry in designs(scale)[study].items.items()
        if entry.in_paper
    ]


def files_of_study(scale, study):
    items = [name + SUFFIXES[entry.kind] for name, entry in designs(scale)[study].items.items()]
    claims = ["claims.csv", "multiverse.csv"] * (study in reported_papers(scale))
    return [f"results/{scale}/{study}/{file}" for file in ("runs.csv", *claims, *items)]


def files_in_report(scale):
    summaries = ["targets.csv", "claims.csv"] if reported_papers(scale) else ["targets.csv"]
    of_studies = [file for study in reported_studies(scale) for file in files_of_study(scale, study)]
    return [*(f"results/{scale}/{file}" for file in summaries), *of_studies]


# Hashes of code. Each is a parameter, so that a change reruns the jobs that it touches and no others.


def code_of_runs(conditions, *modules):
    setups = [condition.setup for condition in conditions]
    modules = [*modules, "evornn.experiment.tuning", *(name for setup in setups for name in setup.modules)]
    return code_hash(modules, [file for setup in setups for file in setup.own_files])


def code_of_series(series):
    members = series.settings.datasets.values() if series.name == "collection" else []
    modules = [series.module, *(member.module for member in members)]
    data = [file for module in modules if hasattr(module, "DATA") for file in module.DATA.glob("*.csv")]
    return code_hash(["evornn.series.files", *(module.__name__ for module in modules)], data + own_data(series))


def own_data(series):
    """The user's files that a series is read from: all that match its pattern, or its one file."""
    if hasattr(series.settings, "files"):
        return series.settings.files
    return [series.settings.file] if hasattr(series.settings, "file") else []


def layout_modules(*studies):
    items = [(study, entry) for study in studies for entry in load_study(study).items.values()]
    return {entry.layout_module(study) for study, entry in items if entry.layout}


def code_of_results(wildcards, *modules):
    """The code that makes a table, a text or a verdict, with the study's labels, claims and published values."""
    folder = STUDIES / wildcards.study
    files = [*STUDIES.glob("*.yaml"), *folder.glob("*.yaml"), *folder.glob("published*.*")]
    return code_hash(["evornn.report.sources", *modules], files)


def code_of_figure(wildcards):
    """Its notebook and the modules that this imports, with the study's labels and published values."""
    folder = STUDIES / wildcards.study
    files = [*STUDIES.glob("*.yaml"), folder / "study.yaml", *folder.glob("published*.csv")]
    return code_hash([], [notebook(wildcards), *files])


# Requests to a cluster, which grow with each retry


def minutes(estimate):
    """`estimate` gives the Cost of a job from its wildcards."""
    return lambda wildcards, attempt: min(
        estimate(wildcards).minutes_to_request * 3 ** (attempt - 1), CONFIG.cluster.most_minutes
    )


def megabytes(estimate):
    return lambda wildcards, attempt: estimate(wildcards).megabytes * 2 ** (attempt - 1)


def cost_of_analysis(wildcards):
    return batches.analysis_cost(design(wildcards))


# What the rules tune and train run


def to_tune(wildcards):
    return [one_condition(wildcards)] if "network" in wildcards.keys() else group(wildcards).tuned


def to_train(wildcards):
    return [one_condition(wildcards)] if "network" in wildcards.keys() else group(wildcards).conditions


def one_condition(wildcards):
    """The released paths name a single condition."""
    conditions = {tuple(each.names.values()): each for each in design(wildcards).conditions}
    names = "study", "experiment", "protocol", "series", "network", "method"
    condition = look_up(conditions, tuple(map(wildcards.get, names)), wildcards)
    return dataclasses.replace(condition, seeds=numbers(wildcards.seeds)) if wildcards.get("seeds") else condition


def cost_of_tuning(wildcards):
    searches, trials = numbers(wildcards.searches), numbers(wildcards.trials)
    return batches.tuning_cost(design(wildcards), to_tune(wildcards), searches, trials)


def cost_of_training(wildcards):
    return batches.training_cost(design(wildcards), to_train(wildcards), numbers(wildcards.seeds))
