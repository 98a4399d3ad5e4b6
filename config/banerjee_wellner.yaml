banerjee_wellner:
  experiments:
    method1:
      grid: {distribution: [exponential, weibull], n: 10000}
      smoke: {n: 200}
      replicates: {smoke: 50, quick: 10000, paper: 10000}
      block: 50
      shard: 10000
      cost: {seconds: 0.0026, bytes: 16}
    method2:
      grid: {step: 0.0002, window: 2}
      replicates: {smoke: 100, quick: 30000, paper: 30000}
      block: 100
      shard: 30000
      cost: {seconds: 0.0003, bytes: 8}
    limit:
      grid: {step: 0.001, window: 2.5}
      replicates: {smoke: 1000, quick: 50000, paper: 2500000}
      block: 1000
      shard: 500000
      cost: {seconds: 0.000081, bytes: 8}
    limit_bias:
      grid: {step: 0.000125, window: 4}
      replicates: {smoke: 100, quick: 2000, paper: 40000}
      block: 100
      shard: 20000
      cost: {seconds: 0.0014, bytes: 56}
    coverage:
      grid:
        model:
          - current status
          - density
          - panel, Poisson
          - panel, overdispersed
          - hazard
          - regression
        n: [50, 100, 300, 1000, 3000, 10000]
      smoke: {n: [50, 300]}
      replicates: {smoke: 10, quick: 200, paper: 2000}
      block: 10
      shard: 500
      cost: {seconds: 0.075, bytes: 670}
    grouped:
      grid: {n: 1000, times: [4, 10, 40, 200]}
      replicates: {smoke: 10, quick: 1000, paper: 2000}
      block: 10
      shard: 2000
      cost: {seconds: 0.0013, bytes: 9.3}
    local_alternatives:
      grid:
        - {delta: &deltas [0, 0.5, 1, 1.5, 2, 2.5, 3], n: [1000, 10000]}
        - {delta: *deltas, step: 0.005, window: 10}
      smoke: {n: 1000}
      replicates: {smoke: 10, quick: 300, paper: 2000}
      block: 10
      shard: 2000
      cost: {seconds: 0.017, bytes: 170}
    fixed_alternatives:
      grid: {theta: [0.2, 0.3, 0.4, 0.6, 0.7, 0.8], n: [100, 1000, 10000]}
      replicates: {smoke: 10, quick: 100, paper: 500}
      block: 10
      shard: 500
      cost: {seconds: 0.013, bytes: 160}
    several_points:
      grid: {k: [2, 3, 5], n: [1000, 10000]}
      replicates: {smoke: 10, quick: 500, paper: 2000}
      block: 10
      shard: 2000
      cost: {seconds: 0.0063, bytes: 49}
    local_estimates:
      grid:
        - {delta: [0, 2], n: [1000, 10000]}
        - {delta: [0, 2], step: 0.005, window: 10}
      smoke: {n: 1000}
      replicates: {smoke: 10, quick: 1500, paper: 5000}
      block: 10
      shard: 5000
      cost: {seconds: 0.002, bytes: 192}
