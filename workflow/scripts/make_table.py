from pathlib import Path

from job import logged

from evornn.records import tidy
from evornn.records.atomic import write_atomically
from evornn.report import formats
from evornn.report.sources import Sources

with logged(snakemake):
    params, output = snakemake.params, snakemake.output
    sources = Sources(snakemake.wildcards.study, snakemake.input, params.config, **params.analysis)
    table, heading = sources.make(snakemake.wildcards.item), (params.item["title"], params.item["caption"])
    tidy.write(Path(output.csv), table)
    write_atomically(Path(output.markdown), formats.markdown(table, *heading))
    write_atomically(Path(output.latex), formats.latex(table, *heading))
