# Snakemake applies this to every run. It finds it through the link `profiles` beside the Snakefile.
rerun-incomplete: true
nolock: true # the workflow takes a lock of its own, which a killed run cannot leave behind
quiet: [rules, reason, host] # a job's inputs can fill a screen
scheduler: greedy # the default solves an integer programme before each job
scheduler-subsample: 30 # or else every waiting job is weighed again after each job
