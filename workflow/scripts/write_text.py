from job import logged

from evornn.atomic import write_atomically
from evornn.pages.items import make, sources_of

with logged(snakemake):
    paragraphs = make(sources_of(snakemake.wildcards.study, snakemake.input), snakemake.wildcards.item)
    write_atomically(snakemake.output.text, "".join(f"{paragraph}\n" for paragraph in paragraphs))
