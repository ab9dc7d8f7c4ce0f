# Snakemake applies this to every run.
show-failed-logs: true
rerun-incomplete: true
