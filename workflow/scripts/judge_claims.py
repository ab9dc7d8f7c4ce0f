from pathlib import Path

from job import logged

from evornn.records import tidy
from evornn.report.claim_tables import claims_and_comparisons
from evornn.report.sources import Sources

with logged(snakemake):
    sources = Sources(snakemake.wildcards.study, snakemake.input, too_small=snakemake.params.too_small)
    claims, comparisons = claims_and_comparisons(sources)
    tidy.write(Path(snakemake.output.claims), claims)
    tidy.write(Path(snakemake.output.comparisons), comparisons)
