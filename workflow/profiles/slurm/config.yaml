# Submits the jobs to Slurm. docs/cluster.md explains it.
__use_yte__: true # lets a value that starts with ? be Python
__definitions__:
  - from evornn.experiment.slurm import status_command

executor: slurm
slurm-status-command: ?status_command()
jobs: 200 # in the queue at once
local-cores: 2
retries: 2 # each with twice the memory and three times the time, up to cluster.most_minutes in config.yaml
keep-going: true
latency-wait: 60

# Where your cluster needs them, give these here or with --default-resources.
# default-resources:
#   slurm_account: my_account
#   slurm_partition: my_partition
