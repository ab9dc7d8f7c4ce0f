# make_series > tune > train > collect_runs > judge_claims, make_table, draw_figure > write_report
# workflow/README.md is the map. Paths are results/{scale}/..., for the scales quick, full, wide and rebuilt.


include: "workflow/rules/design.smk"
include: "workflow/rules/session.smk"
include: "workflow/rules/data.smk"
include: "workflow/rules/tune.smk"
include: "workflow/rules/train.smk"
include: "workflow/rules/aggregate.smk"
include: "workflow/rules/test.smk"
include: "workflow/rules/items.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/benchmark.smk"
include: "workflow/rules/released_paths.smk"


rule all:
    """The report, and all that it shows."""
    default_target: True
    input:
        # Each file is named, since Snakemake would not rebuild a deleted one that the report has used.
        files_in_report(CONFIG.scale),
        f"results/{CONFIG.scale}/report.html",


rule papers:
    """The 23 tables and figures of the four papers, and nothing else."""
    input:
        [f"results/{CONFIG.scale}/{item['file']}" for item in items_of_papers(CONFIG.scale)],


for study in reported_studies(CONFIG.scale):

    rule:
        name:
            study
        input:
            files_of_study(CONFIG.scale, study),
