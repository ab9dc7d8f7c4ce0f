# Snakemake applies this to every run. It finds it through the link `profiles` beside the Snakefile.
show-failed-logs: true
rerun-incomplete: true
quiet: [rules, reason, host] # a job's inputs can fill a screen
scheduler: greedy # the default solves an integer programme before each job
