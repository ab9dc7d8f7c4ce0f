from job import logged

from evornn.atomic import write_atomically
from evornn.pages.items import sources_of
from evornn.pages.prose import findings, plain

with logged(snakemake):
    tables = dict(snakemake.input.items())
    paragraphs = findings(sources_of(snakemake.wildcards.study, tables, **snakemake.params.analysis))
    write_atomically(snakemake.output.markdown, "\n\n".join(paragraphs) + "\n")
    write_atomically(snakemake.output.text, "".join(f"{plain(each)}\n" for each in paragraphs))
