rule make_series:
    """Generate or select one series."""
    input:
        job(paths.SERIES).inputs,
    output:
        paths.SERIES,
        paths.SERIES_CHECKSUM,
    log:
        paths.log(paths.SERIES),
    params:
        spec=job(paths.SERIES).spec,
    localrule: True
    priority: UNBLOCKS_OTHERS
    threads: 1
    resources:
        mem_mb=job(paths.SERIES).megabytes,
        runtime=job(paths.SERIES).minutes,
    conda:
        ENVIRONMENT
    shell:
        JOB
