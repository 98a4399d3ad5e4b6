# Every output appears by an atomic rename, so one that exists is whole. Without this, Snakemake
# would redo the shards that its jobs finished after it was killed.
ignore-incomplete: true
# A download or a table that fails should not stop the others.
keep-going: true
logger: majorant
# The default starts a solver for every choice, and our jobs are all one core wide.
scheduler: greedy
