"""From the config to the jobs that Snakemake runs, and those jobs."""
