authors: Woodroofe and Sun
title: Testing uniformity versus a monotone density
citation: Michael Woodroofe and Jiayang Sun (1999). Testing uniformity versus a monotone density.
claim: >-
  A penalty at both ends of the interval tames the maximum likelihood estimate of a monotone
  density, and yields a likelihood ratio test P and a distance test D with limits of their own.
  With c = 0.2 they are said to lose little to the best parametric tests on those tests' own
  alternatives, and to beat them when part of the range is missed.
finding: >-
  The tables hold, but for a few misprints. Table 3's step intensities hold only if the step lies
  twice as far along as printed.
tables:
  table1:
    title: Critical values at level .05. The row for P at n = ∞ uses the paper's grid of .001.
    paper_replicates: 10000
    rows: [n]
    columns: [test, c]
  table2:
    title: Power under step weights, c = 0.2.
    paper_replicates: 10000
    panels: [weight]
    rows: [n]
    columns: [b, test]
    column_order: [Z, L, D, P]
  larger_samples:
    title: Power under the step weight w1 at the larger n that Table 2 describes but leaves out.
    panels: [weight]
    rows: [n]
    columns: [b, test]
    column_order: [Z, L, D, P]
  table3: &table3
    title: >-
      Power against the intensities of a Poisson process. A step intensity is read as zero on the
      first 2b/T of the window.
    paper_replicates: 10000
    rounded_to: 0.001  # the paper drops trailing zeros in this table
    panels: [intensity, b]
    rows: [n]
    columns: [T, test]
  table3_as_printed:
    <<: *table3
    title: Table 3's step intensities as (15) prints them, zero on the first b/T of the window.
    heading: Table 3 as printed
    rereads: table3
  table4:
    title: Whether each test finds a rising failure rate (1) or not (0) in each aircraft.
    data: aircraft
    paper_replicates: 10000
    panels: [alpha]
    rows: [test]
    columns: [equipment]
  table4_moeller:
    heading: Table 4, Moeller's column
    title: Moeller's estimate of 1/γ in the power-law process.
    data: aircraft
    rows: [equipment, n]
  null_summaries:
    title: Summaries of the null distributions, which the paper describes but does not print.
    panels: [test]
    rows: [n]
    columns: [c, summary]
  limit:
    heading: The limit of P
    title: >-
      The 95% point of the limit of P, by the width of the grid. The last row is
      free of any grid, since it draws the faces of the majorant exactly.
    rows: [grid]
    columns: [c]
  unpenalized:
    title: The null distribution of P at c = 0, which has no limit.
    rows: [n]
    columns: [summary]
  convergence:
    title: >-
      The null distribution of P with c = 0.2, in the form (2) and in that of Remark 2. The size is at
      the 95% point of the form's own limit.
    panels: [form]
    rows: [n]
    columns: [summary]
  biased_sampling:
    title: The powers behind Figures 1 and 2.
    panels: [weight]
    rows: [n]
    columns: [test, c]
  local_power:
    title: Power against the density 1 + δ (1 − 2x) / √n, c = 0.2.
    rows: [delta]
    columns: [test, n]
figures:
  figure1: Power under length bias, w(x) = x, for which Z is most powerful. Bars are ±2 standard errors.
  figure2: Power under w(x) = exp(x), for which L is most powerful. Bars are ±2 standard errors.
  null_distributions: The null densities of D and P.
  local_power: Power against the density 1 + δ (1 − 2x) / √n, at finite n and in the limit.
symbols:
  {n: $n$, c: $c$, b: $b$, T: $T$, alpha: $α$, delta: $δ$, L: $L$, Z: $Z$, D: $D$, P: $P$,
   w1: $w₁(x)$, w2: $w₂(x)$, w3: $w₃(x)$, x: $w(x) = x$, exp(x): $w(x) = eˣ$, test: Test,
   exponential: $λ(t) = beᵗ$, power: $λ(t)$ a power of $t$, step: $λ(t)$ a step, grid: Grid,
   equipment: Equipment, standard: Form (2), remark2: Remark 2,
   sd: SD, mean: Mean, median: Median, Q1: $Q₁$, Q3: $Q₃$}
readings:
  step:
    question: On how much of the window is a step intensity of Table 3 zero?
    cells: [{table: table3, intensity: step}]
    rules: {b/T: "The first b/T, by (15)", 2b/T: The first 2b/T}
    as_printed: b/T
    adopted: 2b/T
    seeds_seen: [1, 2]
claims:
  competitive:
    claim: With c = 0.2, P and D lose little power to Z and L where those are the most powerful tests.
    source: The abstract; section 5, on Figures 1 and 2
    criterion: In no design of the two figures does either lose more than .2.
  better_under_steps:
    claim: Under the step weights, P and D have more power than Z and L in most cases.
    source: Section 5, after Table 2
    criterion: >-
      Over the designs of Table 2 and the four pairs of tests, P or D has the higher power in more than
      half. A pair whose powers are both above .99 is left out.
  best_penalty:
    claim: Of the penalties tried, c = 0.2 appears to give P the most power.
    source: Section 4, on critical values; section 5, on Figures 1 and 2
    criterion: Averaged over the two figures, no other c gives more than .005 above it.
  d_is_insensitive:
    claim: The power of D depends little on c.
    source: Section 4, on critical values; section 5, on Figures 1 and 2
    criterion: Averaged over the two figures, the power at each c is within .02 of that at c = 0.2.
  p_under_length_bias:
    claim: With c = 0.2, P has more power than D under length bias.
    source: &figures Section 5, on Figures 1 and 2
    criterion: &leads It has more on average over the designs.
  d_under_exponential_bias:
    claim: With c = 0.2, D has more power than P when w(x) = exp(x).
    source: *figures
    criterion: *leads
  p_under_steps:
    claim: P has more power than D under the step weights, except at b = 1/3.
    source: Section 5, after Table 2
    criterion: *leads
  unit_power_under_length_bias:
    claim: Under length bias, all twelve tests have power 1 from n = 50.
    source: The caption of Figure 1
    criterion: &one Each power is at least .99.
  unit_power_under_w1:
    claim: Under w1 the powers are 1 for n = 60 to 100, except L's at b = 0.2 and all but P's at b = 0.1.
    source: The notes to Table 2
    criterion: *one
  standard_errors:
    claim: The critical values commonly have standard errors of .008 to .012 for D, and .036 to .065 for P.
    source: Section 4, on critical values
    criterion: For each test, the mean over Table 1 is no more than a quarter beyond its range.
  logarithmic_growth:
    claim: With no penalty, P appears to grow as the logarithm of n.
    source: Section 4, on critical values
    criterion: Its mean rises from n = 100 to 500 by between .75 and 1.25 of its rise from n = 20 to 100.
  faster_convergence:
    claim: P of the form (2) appeared to reach its limit faster than the other form does.
    source: Section 4, Remark 2
    criterion: >-
      The paper does not say how it measured this, so we take seven summaries, each as a share of its
      limit and averaged over n = 20 to 500. The claim holds if the form (2) is the nearer by all seven,
      and fails only if it is by none.
