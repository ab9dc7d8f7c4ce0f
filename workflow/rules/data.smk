rule make_series:
    """Generate or read one series of config.yaml."""
    input:
        own_file=lambda w: [local(str(file)) for file in own_data(look_up(design(w).series, w.series, "the series"))],
        tracked_since=TRACKED_SINCE,
    output:
        series="results/{scale}/data/{study}/{series}.csv",
        checksum="results/{scale}/data/{study}/{series}.csv.sha256",
    params:
        source=lambda w: design(w).series[w.series].name,
        settings=lambda w: design(w).series[w.series].dump(),
        code=lambda w: code_of_series(design(w).series[w.series]),
    log:
        "results/{scale}/logs/data/{study}/{series}.log",
    benchmark:
        "results/{scale}/timings/data/{study}/{series}.tsv"
    localrule: True
    priority: 10**9  # every run waits for one
    conda:
        ENVIRONMENT
    script:
        "../scripts/make_series.py"
