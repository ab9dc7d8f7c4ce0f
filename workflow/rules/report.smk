report: "../report/workflow.rst"


rule list_targets:
    """List the papers' tables and figures."""
    input:
        tracked_since=TRACKED_SINCE,
    output:
        targets="results/{scale}/targets.csv",
    params:
        rows=lambda w: items_of_papers(w.scale),
    log:
        "results/{scale}/logs/targets.log",
    benchmark:
        "results/{scale}/timings/targets.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/list_targets.py"


rule write_report:
    """Assemble the page."""
    input:
        results=lambda w: files_in_report(w.scale),
    output:
        page="results/{scale}/report.html",
    params:
        made=lambda w: {
            study: {name: item_origin(w.scale, study, name) for name in designs(w.scale)[study].items}
            for study in reported_studies(w.scale)
        },
        code=lambda w: code_hash(
            ["evornn.report.html", *layout_modules(*study_names())],
            [*STUDIES.rglob("*.yaml"), *ITEMS.glob("*.yaml"), *PACKAGE.glob("report/page/*")],
        ),
    log:
        "results/{scale}/logs/report.log",
    benchmark:
        "results/{scale}/timings/report.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/write_report.py"
