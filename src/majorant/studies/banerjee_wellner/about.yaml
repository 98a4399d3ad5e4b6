authors: Banerjee and Wellner
title: Likelihood ratio tests for monotone functions
citation: Moulinath Banerjee and Jon A. Wellner (2001). Likelihood ratio tests for monotone functions.
claim: >-
  For current status data, the likelihood ratio for the value of the distribution function at a
  point tends to a law 𝔻 that is free of all unknowns, so inverting it gives intervals with no
  smoothing. The paper simulates 𝔻 in two ways, and conjectures the same limit for monotone
  densities, panel counts, hazards and regressions.
finding: Both tables agree, and simulation bears out the theorems and the conjecture.
tables:
  table1:
    title: Constants of the two models.
    rows: [distribution]
    columns: [quantity]
  table2:
    title: Quantiles of 𝔻 by both methods, and the standard errors of Method 2 at 30,000 paths.
    paper_replicates: {method1_exponential: 10000, method1_weibull: 10000, method2: 30000, method2_sd: 30000}
    rows: [p]
    columns: [column]
    digits_by: [column]
  limit_quantiles:
    title: Quantiles of 𝔻 from the paths that make the library's table.
    columns: [p]
  limit_bias:
    title: >-
      The shift in the 95% point of 𝔻 on the same paths, from a coarser grid than the finest, or a
      narrower window than the widest. It is averaged over the points from 93% to 97%.
    rows: [bias, step, window]
  coverage:
    title: Coverage and median length of the 95% intervals (Proposition 4.1, and the conjecture).
    panels: [quantity]
    rows: [model]
    columns: [n]
  conjecture:
    title: Quantiles of 2 log λ in each model, beside those of 𝔻.
    rows: [model, n]
    columns: [p]
  grouped:
    title: Coverage of 95% intervals at an observed time, when inspections fall on a few times.
    rows: [n, times]
    columns: [law]
  local_power:
    title: Power under local alternatives, beside Theorem 2.8.
    rows: [n]
    columns: [delta]
  fixed_alternatives:
    title: The mean of 2 log λ / n under fixed alternatives, beside Theorem 2.9.
    rows: [n]
    columns: [theta]
  several_points:
    title: Quantiles of 2 log λ for a test at k points, beside those of (5.1).
    rows: [k, n]
    columns: [p]
  chernoff:
    title: Quantiles of n^(1/3) times the error of the estimate at t₀, beside those of its limit (1.1).
    rows: [n]
    columns: [p]
  local_estimates:
    title: >-
      The free and the constrained estimate at t₀ + z / n^(1/3), for z = 0 and 1, less F(t₀) and times
      n^(1/3). The limits are those of Theorem 2.4 at δ = 0, and of Theorem 2.7 otherwise.
    rows: [delta, n]
    columns: [estimator, summary]
  contiguity:
    title: The log-likelihood ratio of the local alternative with δ = 1, under the null, beside Theorem 2.6.
    rows: [n]
    columns: [summary]
  examples:
    title: The share ever infected by each age, with 95% intervals.
    rows: [age]
    columns: [data, quantity]
figures:
  figure1: A cumulative sum diagram for n = 30 and its minorants. The grey line is t₀. The sample is the first of ours in which the three minorants clearly differ.
  figure2: The free and constrained estimates from the same sample.
  figure3: One path of W(t) + t² and its one-sided minorants.
  figure4: A close view of the same path, with the free and constrained minorants.
  figure5: The distribution of 𝔻 by both methods, with F exponential in Method 1.
  figure6: The likelihood ratio and the 95% interval in one sample of 3,000, where F(t₀) = 0.5.
  coverage: Coverage and length of the 95% intervals. Bars are ±2 standard errors.
  conjecture: Quantiles of 2 log λ in every model at the largest n, over those of 𝔻.
  local_power: Power under local alternatives, over the limit of Theorem 2.8.
  fixed_alternatives: 2 log λ / n under fixed alternatives, over the limit of Theorem 2.9.
  several_points: Tests at several points, over the sum of independent copies of 𝔻.
  examples: Estimates from the data of Keiding (1991) and of Keiding and others (1996).
symbols:
  {n: $n$, p: $p$, k: $k$, delta: $δ$, theta: $θ$, t0: $t₀$, f: $f(t₀)$, g: $g(t₀)$, a: $a$, b: $b$,
   distribution: $F$, exponential: Exponential, weibull: Weibull, model: Model, limit: Limit,
   method1_exponential: "Method 1, exponential", method1_weibull: "Method 1, Weibull",
   method2: Method 2, method2_sd: Its standard error, coverage: Coverage, median length: Median length,
   banerjee-wellner: $𝔻$, chi2: $χ²$, times: Times, bias: Bias from, step: Step, window: Window, grid: Grid,
   mean: Mean, sd: SD, age: Age, hepatitis_a: Hepatitis A, rubella: Rubella, low: Low, estimate: Estimate, high: High}
claims:
  limit_law:
    claim: With current status data, 2 log λ tends in law to 𝔻.
    source: Theorem 2.5
    criterion: At n = 10,000, its 50% to 95% points are within a factor of 1.15 of those of 𝔻, as in Table 2.
  coverage:
    claim: The intervals from inverting the test have their nominal coverage in the limit.
    source: Proposition 4.1
    criterion: At n = 10,000, the 95% intervals cover between .925 and .975.
  chernoff_limit:
    claim: The error of the estimate at a point, times n^(1/3), tends to a multiple of Chernoff's law.
    source: (1.1), and Theorem 2.4 A
    criterion: At n = 10,000, its 10% to 90% points are within .1 of the limit's, whose deviation is .51.
  estimates_under_the_null:
    claim: Near t₀, the free and the constrained estimate tend to the slopes of the two minorants.
    source: Theorem 2.4 B
    criterion: &slopes At n = 10,000, each scaled mean and standard deviation is within .1 of its limit.
  contiguity:
    claim: The log-likelihood ratio of a local alternative tends to a normal law of mean −σ²/2 and variance σ².
    source: Theorem 2.6
    criterion: At n = 10,000, its mean and standard deviation are within .1 of those. Its shape is not tested.
  estimates_under_local_alternatives:
    claim: Under a local alternative, the two estimates tend to the slopes of the shifted process's minorants.
    source: Theorem 2.7
    criterion: *slopes
  local_alternatives:
    claim: Under a local alternative, 2 log λ has the limit (2.18).
    source: Theorem 2.8
    criterion: At n = 10,000, each power is within .075 of its limit.
  fixed_alternatives:
    claim: Under a fixed alternative, 2 log λ / n tends to twice a Kullback–Leibler distance.
    source: Theorem 2.9
    criterion: At each θ, n = 10,000 leaves at most a quarter of the gap that n = 100 does.
  several_points:
    claim: A test at k points tends to a sum of k independent copies of 𝔻.
    source: (5.1)
    criterion: &near >-
      At n = 10,000, its 50% to 95% points are within a factor of 4/3 of the limit's. Those of χ² would
      be about 5/3 of them.
  conjecture:
    claim: The same limit is conjectured for monotone densities, panel counts, hazards and regressions.
    source: Section 5 D
    criterion: *near
