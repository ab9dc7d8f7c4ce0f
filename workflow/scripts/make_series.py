from pathlib import Path

from job import logged

from evornn import plugins
from evornn.atomic import write_atomically
from evornn.series import files

with logged(snakemake):
    source, series = plugins.load("series", snakemake.params.source), Path(snakemake.output.series)
    write_atomically(series, files.to_csv(source.generate(source.Settings(**snakemake.params.settings))))
    write_atomically(snakemake.output.checksum, f"{files.checksum(series)}  {series.name}\n")
