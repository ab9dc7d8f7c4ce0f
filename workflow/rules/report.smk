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
        spec=job(item_files("figure")[0]).spec,
    group:
        job(item_files("figure")[0]).group
    threads: 1
    resources:
        mem_mb=job(item_files("figure")[0]).megabytes,
        runtime=job(item_files("figure")[0]).minutes,
    conda:
        ENVIRONMENT
    shell:
        JOB


rule write_text:
    """Put a study's findings into sentences."""
    input:
        job(item_files("text")[0]).inputs,
    output:
        item_files("text"),
    log:
        paths.log(paths.ITEM),
    wildcard_constraints:
        item=item_pattern("text"),
    params:
        spec=job(item_files("text")[0]).spec,
    group:
        job(item_files("text")[0]).group
    threads: 1
    resources:
        mem_mb=job(item_files("text")[0]).megabytes,
        runtime=job(item_files("text")[0]).minutes,
    conda:
        ENVIRONMENT
    shell:
        JOB


rule list_targets:
    """List the papers' tables and figures."""
    input:
        job(paths.TARGETS).inputs,
    output:
        paths.TARGETS,
    log:
        paths.log(paths.TARGETS),
    params:
        spec=job(paths.TARGETS).spec,
    localrule: True
    threads: 1
    resources:
        mem_mb=job(paths.TARGETS).megabytes,
        runtime=job(paths.TARGETS).minutes,
    conda:
        ENVIRONMENT
    shell:
        JOB


rule write_report:
    """Assemble the page."""
    input:
        job(paths.REPORT).inputs,
    output:
        paths.REPORT,
    log:
        paths.log(paths.REPORT),
    params:
        spec=job(paths.REPORT).spec,
    localrule: True
    threads: 1
    resources:
        mem_mb=job(paths.REPORT).megabytes,
        runtime=job(paths.REPORT).minutes,
    conda:
        ENVIRONMENT
    shell:
        JOB
