# Snakemake applies this to every run. It finds it through the link `profiles` beside the Snakefile.
rerun-incomplete: true
nolock: true # the workflow takes a lock of its own, which a killed run cannot leave behind
scheduler: greedy # the default solves an integer programme before each job
