chan_et_al:
  resamples: {smoke: 100, quick: 2000, paper: 10000, precise: 100000}
  experiments:
    decreasing:
      grid:
        distribution: &table1
          - Exp(1)
          - Beta(1,4)
          - Unbound
          - f1(0.7,1)
          - f1(0.9,2)
          - Beta(1.2,1.5)
          - Beta(1.5,3)
          - Mixture
          - f2(0.05)
          - f2(0.2)
        n: &sizes [100, 250, 500, 1000]
        largest_nu: [10, 40, 50, 100, n/5]
        resamples: 199
      together: [largest_nu]
      add: {largest_nu: 50}  # the adopted range, whatever grid a user gives
      smoke: &smoke {n: 100, resamples: 19}
      replicates: &replicates {smoke: 4, quick: 1000, paper: 1000}
      block: 1
      shard: 500
      cost: {seconds: 0.055, bytes: 770}
    convex:
      grid:
        # Beta(1.5,3) is not in Table 2, but its power is near what the row Beta(1.2,3) prints.
        distribution:
          - Exp(1)
          - Beta(1,2)
          - Beta(1,3)
          - f1(0.7,1)
          - f1(0.9,2)
          - Beta(1.2,1.5)
          - Beta(1.2,3)
          - Mixture
          - f2(0.05)
          - f2(0.2)
          - Beta(1.5,3)
        n: *sizes
        largest_nu: [8, 10, 50, n/5]
        resamples: 199
      together: [largest_nu]
      add: {largest_nu: 8}
      smoke: *smoke
      replicates: *replicates
      block: 1
      shard: 500
      cost: {seconds: 0.08, bytes: 550}
    completely_monotone:
      grid:
        distribution: [Exp, MixExp1, MixExp2, "Gamma(2,1)", HalfNormal(1), Halft(5), Halft(20)]
        n: *sizes
        largest_nu: [8, 10, 50, n/5]
        resamples: 199
      together: [largest_nu]
      add: {largest_nu: 8}
      smoke: *smoke
      replicates: *replicates
      block: 1
      shard: 500
      cost: {seconds: 0.095, bytes: 350}
    log_concave:
      grid:
        distribution: &table4
          - Exp(1)
          - Laplace(1)
          - Normal(0,1)
          - MixNormal(2)
          - Beta(2,0.5)
          - Beta(0.5,10)
          - Beta(0.6,10)
          - Beta(0.7,10)
          - LogNormal(0,1)
          - LogNormal(0,1.1)
          - LogNormal(0,1.2)
          - MixNormal(3.5)
          - MixNormal(4)
          - MixNormal(4.5)
        n: *sizes
        largest_nu: [10, 40, 50, 100, n/5]
        resamples: 199
      together: [largest_nu]
      add: {largest_nu: 50}
      smoke: *smoke
      replicates: *replicates
      block: 1
      shard: 200
      cost: {seconds: 0.22, bytes: 1300}
    split:
      grid: {distribution: *table4, n: *sizes, splits: 100}
      smoke: {n: 100, splits: 4}
      replicates: *replicates
      block: 1
      shard: 250
      cost: {seconds: 0.14, bytes: 390}
    nu_ranges:
      grid:
        distribution: *table1
        n: [100, 500]
        largest_nu: [n^(1/3), 10, n^(1/2), n/5, n/2]
        resamples: 199
      together: [largest_nu]
      smoke: *smoke
      replicates: &beyond {smoke: 4, quick: 100, paper: 1000}
      block: 1
      shard: 1000
      cost: {seconds: 0.021, bytes: 330}
    reselected_nu:
      grid:
        - {shape: convex, distribution: ["Beta(1,2)", "Beta(1.2,1.5)"], n: 100, resamples: 199}
        - {shape: completely-monotone, distribution: [Exp, "Gamma(2,1)"], n: 100, resamples: 199}
      smoke: *smoke
      replicates: *beyond
      block: 1
      shard: 1000
      cost: {seconds: 0.031, bytes: 14}
    rounded:
      grid:
        - {shape: log-concave, distribution: "Normal(0,1)", width: 0.1, n: 250, resamples: 199}
        - {shape: decreasing, distribution: Exp(0.1), width: 1, n: 250, resamples: 199}
      smoke: {resamples: 19}
      replicates: {smoke: 4, quick: 200, paper: 1000}
      block: 1
      shard: 1000
      cost: {seconds: 0.016, bytes: 3.2}
    uniform:
      grid:
        shape: [decreasing, log-concave]
        n: [100, 250, 500, 1000]
        largest_nu: [1, 8, 50, n/5]
        resamples: 199
      together: [largest_nu]
      smoke: {n: 100, resamples: 19}
      replicates: {smoke: 4, quick: 200, paper: 1000}
      block: 1
      shard: 1000
      cost: {seconds: 0.025, bytes: 60}
    further_tests:
      grid:
        - {test: exponential, hypothesis: H0, distribution: Exp(1), n: &two [100, 500], resamples: 39}
        - {test: exponential, hypothesis: H1, distribution: "Gamma(1.5,1)", n: *two, resamples: 39}
        - test: convex against decreasing
          hypothesis: H0
          distribution: [Exp(1), "Beta(1,2)"]
          n: *two
          resamples: 39
        - test: convex against decreasing
          hypothesis: H1
          distribution: uniform
          n: *two
          resamples: 39
      smoke: {n: 100, resamples: 19}
      replicates: {smoke: 4, quick: 100, paper: 1000}
      block: 1
      shard: 1000
      cost: {seconds: 0.05, bytes: 20}
    split_as_printed:
      grid: {distribution: *table4, n: *sizes, splits: 100}
      smoke: {n: 100, splits: 4}
      replicates: {smoke: 4, quick: 50, paper: 200}
      block: 1
      shard: 200
      cost: {seconds: 0.1, bytes: 60}
    parametric_null:
      grid: {n: [100, 1000, 10000]}
      smoke: {n: 100}
      replicates: {smoke: 4, quick: 500, paper: 3000}
      block: 1
      shard: 3000
      cost: {seconds: 0.005, bytes: 3}
    bounds_of_the_fit:
      grid: {k: [1, 2, 3, 5], n: [2, 10, 100]}
      replicates: {smoke: 4, quick: 100, paper: 500}
      block: 1
      shard: 500
      cost: {seconds: 0.005, bytes: 300}
    likelihood_ratio:
      grid: [{n: [1000, 10000, 100000]}, {step: 0.0001, window: 3}]
      smoke: {n: 1000}
      replicates: {smoke: 4, quick: 500, paper: 2000}
      block: 1
      shard: 2000
      cost: {seconds: 0.005, bytes: 32}
