authors: Banerjee and Wellner
citation: Moulinath Banerjee and Jon A. Wellner (2001). Likelihood ratio tests for monotone functions.
claim: >-
  For current status data, the likelihood ratio for the value of the distribution function at a
  point tends to a law 𝔻 that is free of all unknowns, so inverting it gives intervals with no
  smoothing. The paper simulates 𝔻 in two ways, and conjectures the same limit for monotone
  densities, panel counts, hazards and regressions.
finding: Both tables hold, and simulation supports the conjecture in all four other models.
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
  limit_quantiles:
    title: Beyond the paper, quantiles of 𝔻 from the paths that make the library's table.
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
  figure1: A cumulative sum diagram for n = 30 and its minorants. The sample is ours; the grey line is t₀.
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
