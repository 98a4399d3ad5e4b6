# Every output appears by an atomic rename, so one that exists is whole. Without this, Snakemake
# would redo the shards that its jobs finished after it was killed.
ignore-incomplete: true
