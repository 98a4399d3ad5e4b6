# docs/cluster.md shows how to use this. The account and the partition are yours to give:
#   --default-resources slurm_account=ACCOUNT slurm_partition=PARTITION
# Each rule asks for memory and time from the measured costs in config/, and for more on a retry.
executor: slurm
jobs: 200
retries: 2
keep-going: true
latency-wait: 60
# One thread a job. The summaries of a study share a job, and run in it one after another.
cores: 1
local-cores: 1
group-components:
  - woodroofe_sun=100
  - banerjee_wellner=100
  - chan_et_al=100
  - hawkins_kochar=100
  - gaffke=100
# Job arrays stay off: with one slow task, the executor fails good ones and removes their outputs.
