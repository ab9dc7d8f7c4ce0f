# Snakemake applies this to every run. It finds it through the link `profiles` beside the Snakefile.
rerun-incomplete: true
nolock: true # the workflow takes a lock of its own, which a killed run cannot leave behind
scheduler: greedy # the default solves an integer programme before each job
# In each timespan the scheduler wakes once for every finished job, and at the end it waits one out.
max-jobs-per-timespan: 1000/5s # at the default of a second, the waking comes to take a core
