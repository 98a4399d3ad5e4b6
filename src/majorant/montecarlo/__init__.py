"""Random streams, shards, standard errors and verdicts. Knows no paper."""
