from pathlib import Path

from job import logged

from evornn.records.atomic import write_atomically
from evornn.report.html import render

page = Path(snakemake.output.page)
with logged(snakemake):
    write_atomically(page, render(snakemake.wildcards.scale, snakemake.params.made, page.parent))
print(f"The report: {page.resolve()}")
