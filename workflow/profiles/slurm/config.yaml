# Submits the jobs to Slurm. docs/cluster.md explains it.
executor: slurm
jobs: 200 # in the queue at once
local-cores: 2
retries: 2 # each with twice the memory and three times the time, up to cluster.most_minutes in config.yaml
keep-going: true
latency-wait: 60

# Where your cluster needs them, give these here or with --default-resources.
# default-resources:
#   slurm_account: my_account
#   slurm_partition: my_partition

# Where the cluster has no accounting daemon, Snakemake waits for ever on a failed job unless you set this.
# slurm-status-command: squeue
