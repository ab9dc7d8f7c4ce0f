from pathlib import Path

from job import logged

from evornn.atomic import write_atomically

with logged(snakemake):
    for name in ("claims", "comparisons"):
        parts = [Path(file).read_text("utf-8").partition("\n") for file in snakemake.input[name]]
        write_atomically(snakemake.output[name], parts[0][0] + "\n" + "".join(rows for *_, rows in parts))
