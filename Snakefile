# make_series > tune > train > collect_runs > judge_claims, make_table, draw_figure > write_report
# workflow/README.md is the map.
#
# Paths are results/{scale}/... The default scale, `full`, trains for hours. For a named target, choose another by
# `--config scale=rebuilt`, which uses the stored runs and trains nothing, or `scale=quick`, which is a small trial.


include: "workflow/rules/design.smk"
include: "workflow/rules/item_inputs.smk"
include: "workflow/rules/reruns.smk"
include: "workflow/rules/resources.smk"
include: "workflow/rules/session.smk"


wildcard_constraints:
    scale="|".join(TARGET_SCALES),
    study="|".join(study_names()),
    **dict.fromkeys(("experiment", "protocol", "series", "method", "subset"), "[a-z][a-z0-9_]*"),
    **dict.fromkeys(("seeds", "searches", "trials"), r"\d+(-\d+)?"),


include: "workflow/rules/data.smk"
include: "workflow/rules/tune.smk"
include: "workflow/rules/train.smk"
include: "workflow/rules/aggregate.smk"
include: "workflow/rules/claims.smk"
include: "workflow/rules/items.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/benchmark.smk"


rule all:
    """The report, and all that it shows."""
    default_target: True
    input:
        # Each file is named, since Snakemake would not rebuild a deleted one that the report has used.
        lambda _: files_in_report(CONFIG.scale),
        f"results/{CONFIG.scale}/report.html",


rule papers:
    """The 23 tables and figures of the four papers, and nothing else."""
    input:
        lambda _: [f"results/{CONFIG.scale}/{item['file']}" for item in items_of_papers(CONFIG.scale)],


for study in reported_studies(CONFIG.scale):

    rule:
        """All the tables, figures and verdicts of this study."""
        name:
            study
        input:
            lambda _, study=study: files_of_study(CONFIG.scale, study),
