# docs/cluster.md shows how to use this. The account and the partition are yours to give:
#   --default-resources slurm_account=ACCOUNT slurm_partition=PARTITION
# Each rule asks for memory and time from its measured cost, and for more on a retry.
executor: slurm
jobs: 200
retries: 2
keep-going: true
latency-wait: 60
cores: 1
# Jobs too brief for the queue take turns on the login node. Snakemake ignores `local-cores`.
resources:
  - login_node=1
# Job arrays stay off: with one slow task, the executor fails good ones and removes their outputs.
