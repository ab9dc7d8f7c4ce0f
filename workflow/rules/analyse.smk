rule export_runs:
    """List a study's runs."""
    input:
        job(paths.STUDY_RUNS).inputs,
    output:
        paths.STUDY_RUNS,
    log:
        paths.log(paths.STUDY_RUNS),
    params:
        spec=job(paths.STUDY_RUNS).spec,
    group:
        job(paths.STUDY_RUNS).group
    threads: 1
    resources:
        mem_mb=job(paths.STUDY_RUNS).megabytes,
        runtime=job(paths.STUDY_RUNS).minutes,
    conda:
        ENVIRONMENT
    shell:
        JOB


rule judge_claims:
    """Give each claim of a study its verdict."""
    input:
        job(paths.STUDY_CLAIMS).inputs,
    output:
        paths.STUDY_CLAIMS,
        paths.STUDY_COMPARISONS,
    log:
        paths.log(paths.STUDY_CLAIMS),
    params:
        spec=job(paths.STUDY_CLAIMS).spec,
    group:
        job(paths.STUDY_CLAIMS).group
    threads: 1
    resources:
        mem_mb=job(paths.STUDY_CLAIMS).megabytes,
        runtime=job(paths.STUDY_CLAIMS).minutes,
    conda:
        ENVIRONMENT
    shell:
        JOB


rule gather_claims:
    """Join the verdicts of all studies."""
    input:
        job(paths.CLAIMS).inputs,
    output:
        paths.CLAIMS,
        paths.COMPARISONS,
    log:
        paths.log(paths.CLAIMS),
    params:
        spec=job(paths.CLAIMS).spec,
    localrule: True
    threads: 1
    resources:
        mem_mb=job(paths.CLAIMS).megabytes,
        runtime=job(paths.CLAIMS).minutes,
    conda:
        ENVIRONMENT
    shell:
        JOB


rule make_table:
    """Make one table."""
    input:
        job(item_files("table")[0]).inputs,
    output:
        item_files("table"),
    log:
        paths.log(paths.ITEM),
    wildcard_constraints:
        item=item_pattern("table"),
    params:
        spec=job(item_files("table")[0]).spec,
    group:
        job(item_files("table")[0]).group
    threads: 1
    resources:
        mem_mb=job(item_files("table")[0]).megabytes,
        runtime=job(item_files("table")[0]).minutes,
    conda:
        ENVIRONMENT
    shell:
        JOB
