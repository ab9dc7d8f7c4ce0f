from pathlib import Path

from job import logged

from evornn.records import tidy, versions

with logged(snakemake):
    runs, settings = tidy.runs_and_settings(snakemake.input.records, snakemake.params.runs)
    tidy.write(snakemake.output.runs, runs)
    tidy.write(snakemake.output.settings, settings)
    versions.write(Path(snakemake.output.runs).parent, snakemake.params.versions)
