# The config of release 9cef7ae, in one file.
banerjee_wellner:
  experiments:
    method1:
      grid:
        distribution: [exponential, weibull]
        n: 10000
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
      replicates: {smoke: 1000, quick: 100000, paper: 2500000}
      block: 1000
      shard: 250000
      cost: {seconds: 8.1e-05, bytes: 8}
    limit_bias:
      grid: {step: 0.000125, window: 4}
      replicates: {smoke: 100, quick: 4000, paper: 40000}
      block: 100
      shard: 20000
      cost: {seconds: 0.0014, bytes: 56}
    coverage:
      grid:
        model: [current status, density, 'panel, Poisson', 'panel, overdispersed', hazard, regression]
        n: [50, 100, 300, 1000, 3000, 10000]
      smoke:
        n: [50, 300]
      replicates: {smoke: 10, quick: 500, paper: 2000}
      block: 10
      shard: 500
      cost: {seconds: 0.075, bytes: 670}
    grouped:
      grid:
        n: 1000
        times: [4, 10, 40, 200]
      replicates: &id002 {smoke: 10, quick: 2000, paper: 2000}
      block: 10
      shard: 2000
      cost: {seconds: 0.0013, bytes: 9.3}
    local_alternatives:
      grid:
      - delta: &id001 [0, 0.5, 1, 1.5, 2, 2.5, 3]
        n: [1000, 10000]
      - delta: *id001
        step: 0.005
        window: 10
      smoke: {n: 1000}
      replicates: *id002
      block: 10
      shard: 2000
      cost: {seconds: 0.017, bytes: 170}
    fixed_alternatives:
      grid:
        theta: [0.2, 0.3, 0.4, 0.6, 0.7, 0.8]
        n: [100, 1000, 10000]
      replicates: {smoke: 10, quick: 500, paper: 500}
      block: 10
      shard: 500
      cost: {seconds: 0.013, bytes: 160}
    several_points:
      grid:
        k: [2, 3, 5]
        n: [1000, 10000]
      replicates: *id002
      block: 10
      shard: 2000
      cost: {seconds: 0.0063, bytes: 49}
chan_et_al:
  resamples: {smoke: 100, quick: 2000, paper: 10000, precise: 100000}
  experiments:
    decreasing:
      grid:
        distribution: &id007 [Exp(1), 'Beta(1,4)', Unbound, 'f1(0.7,1)', 'f1(0.9,2)', 'Beta(1.2,1.5)',
          'Beta(1.5,3)', Mixture, f2(0.05), f2(0.2)]
        n: &id003 [100, 250, 500, 1000]
        largest_nu: n/5
        resamples: 199
      smoke: &id004 {n: 100, resamples: 19}
      replicates: &id005 {smoke: 4, quick: 200, paper: 1000}
      block: 1
      shard: 200
      cost: {seconds: 0.14, bytes: 470}
    convex:
      grid:
        distribution: [Exp(1), 'Beta(1,2)', 'Beta(1,3)', 'f1(0.7,1)', 'f1(0.9,2)', 'Beta(1.2,1.5)', 'Beta(1.2,3)',
          Mixture, f2(0.05), f2(0.2), 'Beta(1.5,3)']
        n: *id003
        largest_nu: [n/5, 10]
        resamples: 199
      smoke: *id004
      replicates: *id005
      block: 1
      shard: 100
      cost: {seconds: 0.27, bytes: 690}
    completely_monotone:
      grid:
        distribution: [Exp, MixExp1, MixExp2, 'Gamma(2,1)', HalfNormal(1), Halft(5), Halft(20)]
        n: *id003
        largest_nu: [n/5, 10]
        resamples: 199
      smoke: *id004
      replicates: *id005
      block: 1
      shard: 100
      cost: {seconds: 0.21, bytes: 440}
    log_concave:
      grid:
        distribution: &id006 [Exp(1), Laplace(1), 'Normal(0,1)', MixNormal(2), 'Beta(2,0.5)', 'Beta(0.5,10)',
          'Beta(0.6,10)', 'Beta(0.7,10)', 'LogNormal(0,1)', 'LogNormal(0,1.1)', 'LogNormal(0,1.2)', MixNormal(3.5),
          MixNormal(4), MixNormal(4.5)]
        n: *id003
        largest_nu: n/5
        resamples: 199
      smoke: *id004
      replicates: *id005
      block: 1
      shard: 100
      cost: {seconds: 0.4, bytes: 640}
    split:
      grid:
        distribution: *id006
        n: *id003
        splits: 100
      smoke: {n: 100, splits: 4}
      replicates: {smoke: 4, quick: 40, paper: 1000}
      block: 1
      shard: 20
      cost: {seconds: 4, bytes: 2500}
    nu_ranges:
      grid:
        distribution: *id007
        n: [100, 500]
        largest_nu: [n^(1/3), 10, n^(1/2), n/5, n/2]
        resamples: 199
      smoke: *id004
      replicates: {smoke: 4, quick: 100, paper: 1000}
      block: 1
      shard: 100
      cost: {seconds: 0.26, bytes: 1800}
    reselected_nu:
      grid:
      - shape: convex
        distribution: ['Beta(1,2)', 'Beta(1.2,1.5)']
        n: 100
        resamples: 199
      - shape: completely-monotone
        distribution: [Exp, 'Gamma(2,1)']
        n: 100
        resamples: 199
      smoke: *id004
      replicates: *id005
      block: 1
      shard: 500
      cost: {seconds: 0.039, bytes: 14}
    rounded:
      grid:
      - {shape: log-concave, distribution: 'Normal(0,1)', width: 0.1, n: 250, resamples: 199}
      - {shape: decreasing, distribution: Exp(0.1), width: 1, n: 250, resamples: 199}
      smoke: {resamples: 19}
      replicates: *id005
      block: 1
      shard: 1000
      cost: {seconds: 0.018, bytes: 3.2}
version: 1
scale: quick
seed: 1
studies: [woodroofe_sun, banerjee_wellner, chan_et_al, hawkins_kochar, gaffke]
replicate_factor: 1
job_minutes: 0
results_dir: results
data_dir: data
download_url: https://raw.githubusercontent.com
gaffke:
  experiments:
    inequalities:
      grid:
        n: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]
      smoke:
        n: [2, 5]
      replicates: {smoke: 10, quick: 1000, paper: 2000}
      block: 10
      shard: 1000
      cost: {seconds: 0.023, bytes: 120}
    large_inequalities:
      grid:
        n: [16, 17, 18, 19, 20]
      smoke: {n: 16}
      replicates: {smoke: 2, quick: 10, paper: 40}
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
      shard: 4
      cost: {seconds: 0.89, bytes: 950}
    level_of_w:
      grid: {}
      replicates: {smoke: 10, quick: 500, paper: 2000}
      block: 10
      shard: 2000
      cost: {seconds: 0.012, bytes: 41}
    asymptotics:
      grid:
        mean: [0.9, 1, 1.1]
        n: [10, 100, 1000, 10000]
      smoke:
        n: [10, 100]
      replicates: &id008 {smoke: 10, quick: 1000, paper: 2000}
      block: 10
      shard: 2000
      cost: {seconds: 0.015, bytes: 98}
    bounds:
      grid:
        population: [exponential, lognormal, 90% zeros, medical expenses, '5% zeros, else near 1']
        n: [10, 50, 250]
        resamples: 999
      replicates: *id008
      block: 10
      shard: 1000
      cost: {seconds: 0.014, bytes: 500}
hawkins_kochar:
  resamples: {smoke: 99, quick: 9999, paper: 9999, precise: 999999}
  experiments:
    'null':
      grid:
        n: [20, 40, 80, 100, 500, 2000]
      replicates: &id009 {smoke: 500, quick: 100000, paper: 100000}
      block: 500
      shard: 100000
      cost: {seconds: 5.0e-05, bytes: 48}
    limit:
      grid: {modes: 100, points: 501}
      replicates: *id009
      block: 500
      shard: 100000
      cost: {seconds: 5.1e-06, bytes: 8}
    power:
      grid:
      - sigma: [0.4, 0.8, 1.0, 1.2, 1.6]
        n: [20, 40, 80]
      - {p0: 0.5, n: 80}
      replicates: &id010 {smoke: 20, quick: 1000, paper: 1000}
      block: 20
      shard: 1000
      cost: {seconds: 0.00055, bytes: 260}
    transition:
      grid:
      - p0: 0.25
        s0: [1.33, 1.66, 1.92]
        n: 100
        resamples: 999
      - p0: 0.5
        s0: [1.5, 2.0, 2.38]
        n: 100
        resamples: 999
      - p0: 0.75
        s0: [2.0, 3.0, 3.76]
        n: 100
        resamples: 999
      replicates: *id010
      block: 20
      shard: 500
      cost: {seconds: 0.015, bytes: 760}
woodroofe_sun:
  experiments:
    'null':
      grid:
        n: &id012 [10, 20, 30, 40, 50, 60, 70, 80, 90, 100, 150, 200, 250, 300, 350, 400, 450, 500]
      smoke:
        n: [10, 50]
      replicates: &id011 {smoke: 500, quick: 10000, paper: 10000}
      block: 500
      shard: 10000
      cost: {seconds: 0.0003, bytes: 1700}
    aircraft_null:
      grid:
        n: [5, 8, 11, 13, 14, 15, 22, 23, 26, 28, 29]
      replicates: *id011
      block: 500
      shard: 10000
      cost: {seconds: 3.2e-05, bytes: 350}
    biased_sampling:
      grid:
      - weight: x
        n: [10, 20, 30, 40, 50]
      - weight: exp(x)
        n: *id012
      smoke:
        n: [10, 50]
      replicates: *id011
      block: 500
      shard: 10000
      cost: {seconds: 0.00038, bytes: 2200}
    step_weights:
      grid:
      - weight: w1
        b: [1/3, 0.2, 0.1]
        n: [10, 20, 30, 40, 50]
      - weight: [w2, w3]
        b: [1/3, 0.2, 0.1]
        n: [10, 20, 30, 40, 50, 60]
      smoke: {n: 10}
      replicates: *id011
      block: 500
      shard: 10000
      cost: {seconds: 0.0001, bytes: 1600}
    intensities:
      grid:
      - intensity: exponential
        T: [1, 2]
        n: [10, 20, 40, 60, 80, 100]
      - intensity: power
        b: [2, 4]
        n: [10, 20, 40]
      - intensity: step
        T: [4, 6]
        b: [1/3, 1/2]
        n: [10, 20, 40, 60]
        stretch: [1, 2]
      - intensity: step
        T: [4, 6]
        b: 2/3
        n: [10, 20, 40]
        stretch: [1, 2]
      smoke: {n: 10}
      replicates: *id011
      block: 500
      shard: 10000
      cost: {seconds: 0.00027, bytes: 2000}
    limit_on_grid:
      grid: {steps: 1000}
      replicates: *id011
      block: 100
      shard: 10000
      cost: {seconds: 6.1e-05, bytes: 24}
    limit_by_grid:
      grid:
        steps: [100, 1000, 4000]
      replicates: {smoke: 500, quick: 100000, paper: 100000}
      block: 100
      shard: 100000
      cost: {seconds: 0.0002, bytes: 72}
    exact_limit:
      grid: {}
      replicates: {smoke: 1000, quick: 400000, paper: 400000}
      block: 1000
      shard: 400000
      cost: {seconds: 3.7e-06, bytes: 24}
    local_alternatives:
      grid:
      - delta: &id013 [0, 1, 2, 3, 4, 5, 6, 7]
        n: [50, 150, 500]
      - delta: *id013
        steps: 1000
      smoke:
        delta: [0, 4]
        n: 50
      replicates: *id011
      block: 500
      shard: 10000
      cost: {seconds: 0.00051, bytes: 510}
