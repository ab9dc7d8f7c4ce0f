rule make_series:
    """Generate or select one series."""
    input:
        STUDY.inputs(paths.SERIES),
    output:
        paths.SERIES,
        paths.SERIES_CHECKSUM,
    log:
        paths.log(paths.SERIES),
    params:
        spec=STUDY.spec(paths.SERIES),
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    conda:
        ENVIRONMENT
    shell:
        JOB
