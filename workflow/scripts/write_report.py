from pathlib import Path

from job import logged

from evornn.atomic import write_atomically
from evornn.pages.article import render

with logged(snakemake):
    page = Path(snakemake.output.page)
    write_atomically(page, render(snakemake.wildcards.scale, snakemake.params.made, page.parent))
