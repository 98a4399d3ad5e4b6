authors: Banerjee and Wellner
title: Likelihood ratio tests for monotone functions
citation: Moulinath Banerjee and Jon A. Wellner (2001). Likelihood ratio tests for monotone functions.
claim: >-
  For current status data, the likelihood ratio for the value of the distribution function at a
  point tends to a law 𝔻 that is free of all unknowns, so inverting it gives intervals with no
  smoothing. The paper simulates 𝔻 in two ways, and conjectures the same limit for monotone
  densities, panel counts, hazards and regressions.
finding: >-
  Both tables and the theorems hold. Of 20 quantiles that test the conjecture, one for regression is
  just beyond its limit, and so the claim fails; a larger run of that cell does not repeat it.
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
   age: Age, hepatitis_a: Hepatitis A, rubella: Rubella, low: Low, estimate: Estimate, high: High}
claims:
  limit_law:
    claim: With current status data, 2 log λ tends in law to 𝔻.
    criterion: &near At the largest n, each is within 3.5 standard errors of its limit.
  coverage:
    claim: The intervals from inverting the test have their nominal coverage in the limit (Proposition 4.1).
    criterion: From n = 1,000 on, coverage is within 3.5 standard errors of .95.
  local_alternatives:
    claim: The power under local alternatives has the limit of Theorem 2.8.
    criterion: *near
  fixed_alternatives:
    claim: Under a fixed alternative, 2 log λ / n tends to twice a Kullback–Leibler distance (Theorem 2.9).
    criterion: At each θ, a hundred times the n leaves at most a quarter of the gap.
  several_points:
    claim: A test at k points tends to a sum of k independent copies of 𝔻, by (5.1).
    criterion: *near
  conjecture:
    claim: The same limit holds for monotone densities, panel counts, hazards and regressions, as conjectured.
    criterion: *near
