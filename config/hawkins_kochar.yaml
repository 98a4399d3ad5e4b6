hawkins_kochar:
  resamples: {smoke: 99, quick: 9999, paper: 9999, precise: 999999}
  experiments:
    "null":
      grid:
        n: [20, 40, 80, 100, 500, 2000]
      replicates: &many {smoke: 500, quick: 100000, paper: 100000}
      block: 500
      shard: 100000
      cost: {seconds: 0.00005, bytes: 48}
    limit:
      grid: {modes: 100, points: 501}
      replicates: *many
      block: 500
      shard: 100000
      cost: {seconds: 0.0000051, bytes: 8}
    power:
      grid:
        - {sigma: [0.4, 0.8, 1.0, 1.2, 1.6], n: [20, 40, 80]}
        - {p0: 0.5, n: 80}
      replicates: &replicates {smoke: 20, quick: 1000, paper: 1000}
      block: 20
      shard: 1000
      cost: {seconds: 0.00055, bytes: 260}
    transition:
      grid:
        - {p0: 0.25, s0: [1.33, 1.66, 1.92], n: 100, resamples: 999}
        - {p0: 0.5, s0: [1.5, 2.0, 2.38], n: 100, resamples: 999}
        - {p0: 0.75, s0: [2.0, 3.0, 3.76], n: 100, resamples: 999}
      replicates: *replicates
      block: 20
      shard: 1000
      cost: {seconds: 0.015, bytes: 760}
    lognormal:
      grid: {sigma: [0.4, 0.8, 1.0, 1.2, 1.6], n: 100}
      replicates: {smoke: 20, quick: 10000, paper: 10000}
      block: 500
      shard: 10000
      cost: {seconds: 0.00002, bytes: 5}
    large_samples:
      # The flattest and the most peaked ψ of Table 3, at its least and its greatest p₀.
      grid:
        - {p0: 0.25, s0: [1.33, 1.92], n: &large [100, 1000, 20000]}
        - {p0: 0.75, s0: [2.0, 3.76], n: *large}
      smoke: {n: 100}
      # No printed cell rests on these, and at 100 times `paper` they would be most of the study.
      replicates: {smoke: 20, quick: 500, paper: 2500, precise: 25000}
      block: 20
      shard: 2500
      cost: {seconds: 0.008, bytes: 60}
