woodroofe_sun:
  experiments:
    "null":
      grid:
        n: &sizes [10, 20, 30, 40, 50, 60, 70, 80, 90, 100, 150, 200, 250, 300, 350, 400, 450, 500]
      smoke: {n: [10, 50]}
      replicates: &replicates {smoke: 500, quick: 10000, paper: 10000}
      block: 500
      shard: 10000
      cost: {seconds: 0.0003, bytes: 1700}
    aircraft_null:
      grid:
        n: [5, 8, 11, 13, 14, 15, 22, 23, 26, 28, 29]
      replicates: *replicates
      block: 500
      shard: 10000
      cost: {seconds: 0.000032, bytes: 350}
    biased_sampling:
      grid:
        - {weight: x, n: [10, 20, 30, 40, 50]}
        - {weight: exp(x), n: *sizes}
      smoke: {n: [10, 50]}
      replicates: *replicates
      block: 500
      shard: 10000
      cost: {seconds: 0.00038, bytes: 2200}
    step_weights:
      grid:
        - {weight: w1, b: [1/3, 0.2, 0.1], n: [10, 20, 30, 40, 50]}
        - {weight: [w2, w3], b: [1/3, 0.2, 0.1], n: [10, 20, 30, 40, 50, 60]}
      smoke: {n: 10}
      replicates: *replicates
      block: 500
      shard: 10000
      cost: {seconds: 0.0001, bytes: 1600}
    larger_samples:
      grid: {weight: w1, b: [1/3, 0.2, 0.1], n: [60, 70, 80, 90, 100]}
      smoke: {n: 50}
      replicates: *replicates
      block: 500
      shard: 10000
      cost: {seconds: 0.00006, bytes: 480}
    intensities:
      grid:
        - {intensity: exponential, T: [1, 2], n: [10, 20, 40, 60, 80, 100]}
        - {intensity: power, b: [2, 4], n: [10, 20, 40]}
        - {intensity: step, T: [4, 6], b: [1/3, 1/2], n: [10, 20, 40, 60], stretch: [1, 2]}
        - {intensity: step, T: [4, 6], b: 2/3, n: [10, 20, 40], stretch: [1, 2]}
      smoke: {n: 10}
      replicates: *replicates
      block: 500
      shard: 10000
      cost: {seconds: 0.00027, bytes: 2000}
    limit_on_grid:
      grid:
        steps: 1000
      replicates: *replicates
      block: 100
      shard: 10000
      cost: {seconds: 0.000061, bytes: 24}
    limit_by_grid:
      grid:
        steps: [100, 1000, 4000]
      replicates: {smoke: 500, quick: 10000, paper: 100000}
      block: 100
      shard: 100000
      cost: {seconds: 0.0002, bytes: 72}
    exact_limit:
      grid: {}
      replicates: {smoke: 1000, quick: 400000, paper: 400000}
      block: 1000
      shard: 400000
      cost: {seconds: 0.0000037, bytes: 24}
    local_alternatives:
      grid:
        - {delta: &deltas [0, 1, 2, 3, 4, 5, 6, 7], n: [50, 150, 500]}
        - {delta: *deltas, steps: 1000}
      smoke: {delta: [0, 4], n: 50}
      replicates: {smoke: 500, quick: 2000, paper: 10000}
      block: 500
      shard: 10000
      cost: {seconds: 0.00051, bytes: 510}
    both_forms:
      grid: [{n: [20, 50, 100, 200, 500]}, {}]
      replicates: {smoke: 500, quick: 40000, paper: 100000}
      block: 500
      shard: 100000
      cost: {seconds: 0.000025, bytes: 96}
