rule run_trials:
    """Run a batch of tuning trials on the validation span."""
    input:
        STUDY.inputs(paths.TRIALS),
    output:
        paths.TRIALS,
    log:
        paths.log(paths.TRIALS),
    params:
        spec=STUDY.spec(paths.TRIALS),
    threads: 1
    resources:
        mem_mb=2000,
        runtime=60,
    conda:
        ENVIRONMENT
    shell:
        JOB


rule choose_settings:
    """Pick the best trial."""
    input:
        STUDY.inputs(paths.CHOSEN),
    output:
        paths.CHOSEN,
    log:
        paths.log(paths.CHOSEN),
    params:
        spec=STUDY.spec(paths.CHOSEN),
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    conda:
        ENVIRONMENT
    shell:
        JOB


rule train:
    """Run one method on a range of seeds."""
    input:
        STUDY.inputs(paths.RECORDS),
    output:
        paths.RECORDS,
    log:
        paths.log(paths.RECORDS),
    params:
        spec=STUDY.spec(paths.RECORDS),
    threads: 1
    resources:
        mem_mb=2000,
        runtime=60,
    conda:
        ENVIRONMENT
    shell:
        JOB


rule check_control:
    """Give a method the problems that it must solve."""
    input:
        STUDY.inputs(paths.CONTROL),
    output:
        paths.CONTROL,
    log:
        paths.log(paths.CONTROL),
    params:
        spec=STUDY.spec(paths.CONTROL),
    threads: 1
    resources:
        mem_mb=2000,
        runtime=20,
    conda:
        ENVIRONMENT
    shell:
        JOB
