from pathlib import Path

from job import logged

from evornn.records import tidy

with logged(snakemake):
    records = map(Path, snakemake.input.records)
    tidy.write_details(
        Path(snakemake.output.details), snakemake.wildcards.kind, records, snakemake.params.runs
    )
