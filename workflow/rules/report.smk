rule draw_figure:
    """Draw one figure by running its notebook."""
    input:
        figure_inputs,
    output:
        item_files("figure"),
    log:
        paths.log(paths.ITEM),
    wildcard_constraints:
        item=item_pattern("figure"),
    params:
        spec=STUDY.spec(item_files("figure")[0]),
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
    conda:
        ENVIRONMENT
    shell:
        JOB


rule write_text:
    """Put a study's findings into sentences."""
    input:
        STUDY.inputs(item_files("text")[0]),
    output:
        item_files("text"),
    log:
        paths.log(paths.ITEM),
    wildcard_constraints:
        item=item_pattern("text"),
    params:
        spec=STUDY.spec(item_files("text")[0]),
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
    conda:
        ENVIRONMENT
    shell:
        JOB


rule list_targets:
    """List the papers' tables and figures."""
    input:
        STUDY.inputs(paths.TARGETS),
    output:
        paths.TARGETS,
    log:
        paths.log(paths.TARGETS),
    params:
        spec=STUDY.spec(paths.TARGETS),
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    conda:
        ENVIRONMENT
    shell:
        JOB


rule write_report:
    """Assemble the page."""
    input:
        STUDY.inputs(paths.REPORT),
    output:
        paths.REPORT,
    log:
        paths.log(paths.REPORT),
    params:
        spec=STUDY.spec(paths.REPORT),
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    conda:
        ENVIRONMENT
    shell:
        JOB
