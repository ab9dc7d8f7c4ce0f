from pathlib import Path

from job import logged

from evornn.records.atomic import write_atomically
from evornn.report.sources import Sources

with logged(snakemake):
    paragraphs = Sources(snakemake.wildcards.study, snakemake.input).make(snakemake.wildcards.item)
    write_atomically(Path(snakemake.output.text), "".join(f"{paragraph}\n" for paragraph in paragraphs))
