from pathlib import Path

from job import logged

from evornn.report.notebooks import execute

with logged(snakemake):
    notebook, output = Path(snakemake.input.notebook), snakemake.output
    parameters = {f"{name}_file": file for name, file in snakemake.input.items() if file.endswith(".csv")}
    parameters["output"] = output.svg.removesuffix(".svg")
    if snakemake.params.item.get("is_shared"):
        parameters["study"] = snakemake.wildcards.study
    execute(notebook, parameters, Path(output.notebook))
