rule export_runs:
    """List a study's runs."""
    input:
        STUDY.inputs(paths.STUDY_RUNS),
    output:
        paths.STUDY_RUNS,
    log:
        paths.log(paths.STUDY_RUNS),
    params:
        spec=STUDY.spec(paths.STUDY_RUNS),
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
    conda:
        ENVIRONMENT
    shell:
        JOB


rule judge_claims:
    """Give each claim of a study its verdict."""
    input:
        STUDY.inputs(paths.STUDY_CLAIMS),
    output:
        paths.STUDY_CLAIMS,
        paths.STUDY_COMPARISONS,
    log:
        paths.log(paths.STUDY_CLAIMS),
    params:
        spec=STUDY.spec(paths.STUDY_CLAIMS),
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
    conda:
        ENVIRONMENT
    shell:
        JOB


rule gather_claims:
    """Join the verdicts of all studies."""
    input:
        STUDY.inputs(paths.CLAIMS),
    output:
        paths.CLAIMS,
        paths.COMPARISONS,
    log:
        paths.log(paths.CLAIMS),
    params:
        spec=STUDY.spec(paths.CLAIMS),
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    conda:
        ENVIRONMENT
    shell:
        JOB


rule make_table:
    """Make one table."""
    input:
        STUDY.inputs(item_files("table")[0]),
    output:
        item_files("table"),
    log:
        paths.log(paths.ITEM),
    wildcard_constraints:
        item=item_pattern("table"),
    params:
        spec=STUDY.spec(item_files("table")[0]),
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
    conda:
        ENVIRONMENT
    shell:
        JOB
