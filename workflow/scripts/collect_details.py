from job import logged

from evornn.records import tidy

with logged(snakemake):
    file = snakemake.output.details
    tidy.write_details(file, snakemake.wildcards.kind, snakemake.input.records, snakemake.params.runs)
