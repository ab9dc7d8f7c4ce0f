from job import logged

from evornn.atomic import write_atomically

with logged(snakemake):
    lines = ["study,item,file,rule", *(",".join(row.values()) for row in snakemake.params.rows)]
    write_atomically(snakemake.output.targets, "\n".join(lines) + "\n")
