from pathlib import Path

from job import logged

from evornn.records.atomic import write_atomically
from evornn.report.prose import findings, plain
from evornn.report.sources import Sources

with logged(snakemake):
    tables = dict(snakemake.input.items())
    paragraphs = findings(Sources(snakemake.wildcards.study, tables, **snakemake.params.analysis))
    write_atomically(Path(snakemake.output.markdown), "\n\n".join(paragraphs) + "\n")
    write_atomically(Path(snakemake.output.text), "".join(f"{plain(each)}\n" for each in paragraphs))
