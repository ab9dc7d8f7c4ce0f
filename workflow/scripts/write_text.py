from job import logged

from evornn.atomic import write_atomically
from evornn.declarations import load_study
from evornn.pages.items import make, sources_of

with logged(snakemake):
    study = load_study(snakemake.wildcards.study)
    paragraphs = make(sources_of(study.name, snakemake.input), study.items[snakemake.wildcards.item])
    write_atomically(snakemake.output.text, "".join(f"{paragraph}\n" for paragraph in paragraphs))
