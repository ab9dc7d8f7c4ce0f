# Submits the jobs to Slurm. docs/cluster.md explains it.
executor: slurm
jobs: 200 # in the queue at once
cores: 1 # of a group, whose jobs so run one after another
local-cores: 2
retries: 2 # each with twice the memory and three times the time
keep-going: true
latency-wait: 60

# Jobs that should take under a minute are submitted this many at a time.
group-components:
  - short_run_trials=20
  - short_train=20
  - short_check_control=20
  - short_make_table=40
  - short_draw_figure=20
  - short_write_text=10
  - short_export_runs=10
  - short_judge_claims=10

# Where your cluster needs them, give these here or with --default-resources.
# default-resources:
#   slurm_account: my_account
#   slurm_partition: my_partition

# Where the cluster has no accounting daemon, Snakemake waits for ever on a failed job unless you set this.
# slurm-status-command: squeue
