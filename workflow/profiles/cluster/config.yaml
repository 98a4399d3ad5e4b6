# For PBS, LSF, SGE and any other scheduler that takes a script. docs/cluster.md has the submit
# command of each, which is yours to give with --cluster-generic-submit-cmd.
executor: cluster-generic
jobs: 200
retries: 2
keep-going: true
latency-wait: 60
cores: 1
# Jobs too brief for the queue take turns on the login node.
resources:
  - login_node=1
