rule make_series:
    """Generate or select one series."""
    input:
        STUDY.inputs(paths.SERIES),
    output:
        paths.SERIES,
        paths.SERIES + ".sha256",
    log:
        paths.LOGS + "/{study}/data/{series}.log",
    params:
        spec=STUDY.spec,
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    conda:
        ENVIRONMENT
    shell:
        JOB
