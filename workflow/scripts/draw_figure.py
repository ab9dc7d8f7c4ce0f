from pathlib import Path

from job import logged

from evornn.report.notebooks import execute

with logged(snakemake):
    output = snakemake.output
    parameters = {
        "study": snakemake.wildcards.study,
        "item": snakemake.wildcards.item,
        "inputs": {name: file for name, file in snakemake.input.items() if file.endswith(".csv")},
        "outputs": [output.svg, output.png, output.pdf, output.data],
    }
    execute(Path(snakemake.input.notebook), parameters, Path(output.notebook))
