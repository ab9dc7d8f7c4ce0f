from pathlib import Path

from job import logged

from evornn.records import tidy
from evornn.report.claim_tables import claim_tables
from evornn.report.sources import Sources

with logged(snakemake):
    sources = Sources(snakemake.wildcards.study, snakemake.input, **snakemake.params.analysis)
    for name, table in claim_tables(sources).items():
        tidy.write(Path(snakemake.output[name]), table)
