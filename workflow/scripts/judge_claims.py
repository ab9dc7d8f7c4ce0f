from job import logged

from evornn.pages.items import sources_of
from evornn.records import tidy
from evornn.report.claim_tables import claim_tables

with logged(snakemake):
    sources = sources_of(snakemake.wildcards.study, snakemake.input, **snakemake.params.analysis)
    for name, table in claim_tables(sources).items():
        tidy.write(snakemake.output[name], table)
