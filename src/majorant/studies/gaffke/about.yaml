authors: Gaffke
citation: >-
  Norbert Gaffke (2005). Three test statistics for a nonparametric one-sided hypothesis on the
  mean of a nonnegative variable.
claim: >-
  Three statistics W ≤ K ≤ R can serve as p-values for the mean of a nonnegative variable with no
  model at all. W is too small for n ≥ 3. K is conjectured to be valid at every n, on the evidence
  of exact checks under two-point laws and of a search for the worst of them.
finding: >-
  It prints no table. Neither random two-point laws up to n = 20 nor the search gives a
  counterexample for K; W has one at n = 3.
tables:
  inequalities:
    title: The inequalities (28) on random two-point inputs. An excess under 1e-10 is rounding.
    rows: [n]
    columns: [quantity]
  ascent:
    title: P(K ≤ α) under coordinate-wise maximisation from random starts, and the excess in (28) at the end.
    rows: [n, alpha, cycles]
    columns: [quantity]
  level_of_w:
    title: A law of mean 1 under which W exceeds its level at n = 3, the worst that a random search found.
    rows: [quantity]
  asymptotics:
    title: K in exponential samples with a mean below, at and above 1 (Theorem 3.1).
    panels: [quantity]
    rows: [mean]
    columns: [n]
  bounds:
    title: Beyond the paper, 95% lower bounds for a mean of 1. A higher bound is tighter.
    rows: [population, n]
    columns: [quantity, method]
figures:
  figure1: The law of K during the maximisation, from the best start. A counterexample would cross the diagonal.
  figure2: The same for the larger problem.
  mean_below_one: Theorem 3.1 with μ < 1, where K tends to 1.
  mean_above_one: Theorem 3.1 with μ > 1, where K tends to 0.
  mean_of_one: Theorem 3.1 with μ = 1, where K tends to a uniform variable.
  bounds: Coverage and median of four 95% lower bounds for a mean of 1. Bars are ±2 standard errors.
