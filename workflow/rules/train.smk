rule run_trials:
    """Run a batch of tuning trials on the validation span."""
    input:
        job(paths.TRIALS).inputs,
    output:
        paths.TRIALS,
    log:
        paths.log(paths.TRIALS),
    params:
        spec=job(paths.TRIALS).spec,
    group:
        job(paths.TRIALS).group
    priority: job(paths.TRIALS).seconds  # the longest first, so that no core waits at the end
    threads: 1
    resources:
        mem_mb=job(paths.TRIALS).megabytes,
        runtime=job(paths.TRIALS).minutes,
    conda:
        ENVIRONMENT
    shell:
        JOB


rule choose_settings:
    """Pick the best trial."""
    input:
        job(paths.CHOSEN).inputs,
    output:
        paths.CHOSEN,
    log:
        paths.log(paths.CHOSEN),
    params:
        spec=job(paths.CHOSEN).spec,
    localrule: True
    priority: UNBLOCKS_OTHERS
    threads: 1
    resources:
        mem_mb=job(paths.CHOSEN).megabytes,
        runtime=job(paths.CHOSEN).minutes,
    conda:
        ENVIRONMENT
    shell:
        JOB


rule train:
    """Run one method on a range of seeds."""
    input:
        job(paths.RECORDS).inputs,
    output:
        paths.RECORDS,
    log:
        paths.log(paths.RECORDS),
    params:
        spec=job(paths.RECORDS).spec,
    group:
        job(paths.RECORDS).group
    priority: job(paths.RECORDS).seconds  # the longest first, so that no core waits at the end
    threads: 1
    resources:
        mem_mb=job(paths.RECORDS).megabytes,
        runtime=job(paths.RECORDS).minutes,
    conda:
        ENVIRONMENT
    shell:
        JOB


rule check_control:
    """Give a method the problems that it must solve."""
    input:
        job(paths.CONTROL).inputs,
    output:
        paths.CONTROL,
    log:
        paths.log(paths.CONTROL),
    params:
        spec=job(paths.CONTROL).spec,
    group:
        job(paths.CONTROL).group
    threads: 1
    resources:
        mem_mb=job(paths.CONTROL).megabytes,
        runtime=job(paths.CONTROL).minutes,
    conda:
        ENVIRONMENT
    shell:
        JOB
