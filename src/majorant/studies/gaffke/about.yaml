authors: Gaffke
title: Three test statistics for a nonparametric one-sided hypothesis on the mean of a nonnegative variable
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
    digits_by: [quantity]
  ascent:
    title: P(K ≤ α) under coordinate-wise maximisation from random starts, and the excess in (28) at the end.
    rows: [quantity]
    columns: [n, alpha, cycles]
    digits_by: [quantity]
  order:
    title: The largest of W − K and of K − R in random samples. Theorem 2.1 says that neither is positive.
    rows: [quantity]
    columns: [n]
  exact_level:
    title: The laws on 0 and b under which K rejects with chance exactly α (Remark 2 of section 2).
    panels: [n, alpha]
    rows: [k]
    columns: [quantity]
    digits_by: [quantity]
  level_of_w:
    heading: The level of W
    title: A law of mean 1 under which W exceeds its level at n = 3, the worst that a random search found.
    rows: [quantity]
    digits_by: [quantity]
  asymptotics:
    title: K in exponential samples with a mean below, at and above 1 (Theorem 3.1).
    panels: [quantity]
    rows: [mean]
    columns: [n]
  approximation:
    title: The mean distance of K from Φ(−Tₙ) in exponential samples of mean 1, which (21) says tends to 0.
    rows: [n]
  bounds:
    title: Four 95% lower bounds for a mean of 1. A higher bound is tighter.
    rows: [population, n]
    columns: [quantity, method]
figures:
  figure1: The law of K during the maximisation, from the best start. A counterexample would cross the diagonal.
  figure2: The same for the larger problem.
  mean_below_one: Theorem 3.1 with μ < 1, where K tends to 1.
  mean_above_one: Theorem 3.1 with μ > 1, where K tends to 0.
  mean_of_one: Theorem 3.1 with μ = 1, where K tends to a uniform variable.
  bounds: Coverage and median of four 95% lower bounds for a mean of 1. Bars are ±2 standard errors.
symbols:
  {n: $n$, k: $k$, b: $b$, alpha: $α$, mean: $μ$, K: $K$, R: $R$, α: $α$, quantity: "",
   W − K: $W − K$, K − R: $K − R$, P(K ≤ α): $P(K ≤ α)$, P(W ≤ α): $P(W ≤ α)$,
   P(K ≤ .05): $P(K ≤ .05)$, mean of K: Mean of $K$, population: Population, inputs: Inputs,
   violations: Violations, largest excess: Largest excess, starts: Starts, coverage: Coverage,
   median after one cycle: Median after one cycle, median at the end: Median at the end,
   best at the end: Best at the end, median bound: Median bound, bootstrap: Bootstrap}
claims:
  inequalities:
    claim: Up to n = 15, neither random two-point laws nor a search for the worst break the inequalities (28).
    source: Section 4
    criterion: In at least 1,000 inputs, no left side exceeds its right by more than 1e-10, which is rounding.
  order:
    claim: W ≤ K ≤ R for every sample.
    source: Theorem 2.1
    criterion: In at least 1,000 samples, neither difference is above 1e-8, the accuracy of W.
  limit:
    claim: K tends to 1 if μ < 1, to 0 if μ > 1, and in law to a uniform if μ = 1 with a finite, positive variance.
    source: Theorem 3.1
    criterion: >-
      For exponential samples of 10,000, its mean is within .05 of the limit's. At μ = 1, P(K ≤ .05) is
      between .025 and .075.
  approximation:
    claim: If μ = 1 with a finite, positive variance, K less Φ(−Tₙ) tends to 0.
    source: (21), in the proof of Theorem 3.1
    criterion: For exponential samples of 10,000, the mean distance is at most .01.
  exact_level:
    claim: For each α there are n laws on 0 and one other point under which the level is exactly α.
    source: Section 2, Remarks 1 and 2
    criterion: At n = 10 and α = .05, each chance is within 1e-6 of α.
  level_of_w:
    ours: true
    claim: >-
      A random search among laws on three points finds one under which W exceeds its level at n = 3. The
      paper cites an earlier proof that some law does.
    criterion: It finds one of mean 1 with P(W ≤ α) above α. It fails if 1,000 laws or more give none.
