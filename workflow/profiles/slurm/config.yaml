# docs/cluster.md shows how to use this. The account and the partition are yours to give:
#   --default-resources slurm_account=ACCOUNT slurm_partition=PARTITION
# Each rule asks for memory and time from its measured cost, and for more on a retry.
executor: slurm
jobs: 200
retries: 2
keep-going: true
latency-wait: 60
# If all its attempts to ask SLURM fail, the executor forgets its jobs and waits for ever. Its default
# of five is over in a second. These outlast an hour in which the controller does not answer.
slurm-status-attempts: 3600
max-status-checks-per-second: 1
cores: 1
# Jobs too brief for the queue take turns on the login node. Snakemake ignores `local-cores`.
resources:
  - login_node=1
# Job arrays stay off: with one slow task, the executor fails good ones and removes their outputs.
