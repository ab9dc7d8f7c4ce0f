from pathlib import Path

from job import logged

from evornn.atomic import write_atomically
from evornn.declarations import load_study
from evornn.pages.items import make, sources_of
from evornn.pages.tables import markdown_and_latex
from evornn.records import tidy

with logged(snakemake):
    params, output, wildcards = snakemake.params, snakemake.output, snakemake.wildcards
    sources = sources_of(wildcards.study, snakemake.input, params.config, **params.analysis)
    study = load_study(wildcards.study)
    tidy.write(output.csv, make(sources, study.items[wildcards.item]))
    markdown, latex = markdown_and_latex(study, wildcards.item, Path(output.csv))
    write_atomically(output.markdown, markdown)
    write_atomically(output.latex, latex)
