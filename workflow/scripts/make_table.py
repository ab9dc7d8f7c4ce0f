from pathlib import Path

from job import logged

from evornn.records import tidy
from evornn.records.atomic import write_atomically
from evornn.report.catalogue import load_study
from evornn.report.sources import Sources
from evornn.report.tables.files import markdown_and_latex

with logged(snakemake):
    params, output, wildcards = snakemake.params, snakemake.output, snakemake.wildcards
    sources = Sources(wildcards.study, snakemake.input, params.config, **params.analysis)
    tidy.write(Path(output.csv), sources.make(wildcards.item))
    markdown, latex = markdown_and_latex(load_study(wildcards.study), wildcards.item, Path(output.csv))
    write_atomically(Path(output.markdown), markdown)
    write_atomically(Path(output.latex), latex)
