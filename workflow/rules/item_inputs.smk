# What each table, figure and text reads, from its entry in workflow/items/{study}.yaml; and the lists of them.


def item(wildcards):
    """The entry of an {item} in workflow/items/{study}.yaml."""
    return look_up(design(wildcards).items, wildcards.item, "the item")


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
    inputs |= {name: f"{folder}/{name}.csv" for name in entry.tables if name in design(wildcards).items}
    return inputs | dict(zip(entry.series, series_files(wildcards, entry.series)))


def notebook(wildcards):
    """The notebook that draws an {item}."""
    return ROOT / item(wildcards).notebook(wildcards.study, wildcards.item)


def item_origin(scale, study, name):
    """What the report says of an item: its input files, how many runs its subset has, and one of them."""
    own = designs(scale)[study]
    inputs = item_inputs(SimpleNamespace(scale=scale, study=study, item=name)).values()
    conditions = own.subset(own.items[name].subset)
    first = conditions[0]
    return {
        "inputs": [file.removeprefix(f"results/{scale}/") for file in inputs],
        "runs": sum(len(each.seeds) * len(each.datasets) for each in conditions),
        "first_run": [*first.key(first.datasets[0]), first.seeds[0]],
    }


def item_names(kind):
    """A pattern for the items of one kind, in any study."""
    items = [pair for study in study_names() for pair in load_study(study).items.items()]
    return "|".join(sorted({name for name, entry in items if entry.kind == kind}))


def reported_studies(scale):
    with one_line_errors():
        return [name for name in CONFIG.studies(scale) if load_study(name).in_report]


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
    summaries = ["targets.csv", "claims.csv", "overview.svg"] if reported_papers(scale) else ["targets.csv"]
    of_studies = [file for study in reported_studies(scale) for file in files_of_study(scale, study)]
    return [*(f"results/{scale}/{file}" for file in summaries), *of_studies]
