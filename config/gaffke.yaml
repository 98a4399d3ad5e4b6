gaffke:
  experiments:
    inequalities:
      grid:
        n: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]
      smoke: {n: [2, 5]}
      replicates: {smoke: 10, quick: 300, paper: 2000}
      block: 10
      shard: 2000
      cost: {seconds: 0.023, bytes: 120}
    large_inequalities:
      grid:
        n: [16, 17, 18, 19, 20]
      smoke: {n: 16}
      replicates: {smoke: 2, quick: 4, paper: 40}
      block: 1
      shard: 40
      cost: {seconds: 0.94, bytes: 85}
    ascent:
      grid: {n: 10, alpha: 0.5, cycles: 20}
      replicates: {smoke: 2, quick: 50, paper: 200}
      block: 1
      shard: 200
      cost: {seconds: 0.021, bytes: 350}
    large_ascent:
      grid: {n: 15, alpha: 0.3, cycles: 30}
      smoke: {n: 8}
      replicates: {smoke: 2, quick: 4, paper: 16}
      block: 1
      shard: 16
      cost: {seconds: 0.89, bytes: 950}
    level_of_w:
      grid: {}
      replicates: {smoke: 10, quick: 500, paper: 2000}
      block: 10
      shard: 2000
      cost: {seconds: 0.012, bytes: 41}
    asymptotics:
      grid: {mean: [0.9, 1, 1.1], n: [10, 100, 1000, 10000]}
      smoke: {n: [10, 100]}
      replicates: &replicates {smoke: 10, quick: 300, paper: 2000}
      block: 10
      shard: 2000
      cost: {seconds: 0.015, bytes: 98}
    bounds:
      grid:
        population: [exponential, lognormal, 90% zeros, medical expenses, "5% zeros, else near 1"]
        n: [10, 50, 250]
        resamples: 999
      replicates: *replicates
      block: 10
      shard: 2000
      cost: {seconds: 0.014, bytes: 500}
    order:
      grid: {n: [2, 3, 5, 10, 20]}
      replicates: {smoke: 10, quick: 200, paper: 1000}
      block: 10
      shard: 1000
      cost: {seconds: 0.01, bytes: 80}
