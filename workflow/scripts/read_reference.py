from pathlib import Path

from job import logged

from evornn.records import tidy
from evornn.reference.reading import read_tidy

with logged(snakemake):
    table = read_tidy(Path(snakemake.input.reference[0]).parent, snakemake.wildcards.kind)
    wanted = tidy.select(table, snakemake.params.runs) if "seed" in table else table
    tidy.write(snakemake.output.tidy, wanted)
