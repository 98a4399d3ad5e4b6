authors: Hawkins and Kochar
citation: >-
  Hawkins and Kochar, on inference for the transition point of NBUE-NWUE and NWUE-NBUE lifetimes. Our
  scan of the paper lacks its title.
claim: >-
  An integral of the total time on test detects one change in the direction of aging without
  knowing where it lies, at a small cost in power against a test that knows. Its optimum estimates
  the transition, and a normal limit gives intervals.
finding: >-
  Table 2 and the power of the test hold. Lognormal samples do give estimates, unless σ is small. Beyond
  the paper, we find that its 95% intervals can cover far less than that in samples of 100; bootstrap
  intervals come close.
tables:
  table1:
    title: Quantiles of T under the null, at finite n and in the limit. The printed ones are lost in the scan.
    rows: [n]
    columns: [p]
  table2:
    title: >-
      The estimates of the transition at n = 100. Means and variances are over the samples in
      which one was found. The printed cells were read from a poor scan.
    paper_replicates: 1000
    rows: [p0, s0]
    columns: [quantity]
    digits_by: [quantity]
  table3:
    title: >-
      The 95% intervals at n = 100, over the samples in which a transition was found. The printed
      values are lost in the scan.
    panels: [method]
    rows: [p0, s0]
    columns: [parameter, quantity]
  size:
    title: Size at asymptotic critical values. Those of T at .10 and .01 are printed, but illegible in the scan.
    paper_replicates: 1000
    rows: [n]
    columns: [test, alpha]
  power:
    title: Power against lognormal lifetimes. The printed cells were read from a poor scan.
    paper_replicates: 1000
    rows: [sigma, n]
    columns: [test, alpha]
  table4:
    title: The hazard per 10,000 days of Stanford's heart transplant patients.
    rows: [start, end, at_risk, deaths]
  table5:
    title: The hazard per 10,000 days of Bjerkedal's guinea pigs.
    rows: [start, end, at_risk, deaths]
  examples:
    title: The paper's two examples.
    rows: [data]
    columns: [quantity]
  lognormal:
    title: The share of lognormal samples whose estimate of p₀ lies inside (0, 1).
    rows: [n]
    columns: [sigma]
  large_samples:
    title: >-
      Coverage of the paper's 95% intervals as n grows, over the samples in which a transition was
      found. The window for the curvature is as we read it from the scan (1), or twice that (2).
    rows: [p0, s0, n]
    columns: [window, parameter]
  other_samples:
    digits_by: [quantity]
    title: The same analysis of other samples, which are not the paper's and cannot be compared with it.
    rows: [quantity]
    columns: [sample, shape]
figures:
  figure1: The transforms of the nine simulated distributions. The legends give s₀.
  coverage: Coverage of the paper's 95% intervals and of the bootstrap's. Bars are ±2 standard errors.
  other_samples: The total time on test and ψ in three samples that are not the paper's. The dashed line is the transition.
symbols:
  {n: $n$, p: $p$, t: $t$, p0: $p₀$, s0: $s₀$, t0: $t₀$, sigma: $σ$, alpha: $α$, T: $T$, Klefsjo: Klefsjö,
   var: Var $X$, no_maximizer: $P(p̂ = 1)$, p_mean: E $p̂$, p_var: Var $p̂$, p_var_asymptotic: $σₚ²/n$,
   t_mean: E $t̂$, t_var: Var $t̂$, t_var_asymptotic: $σₜ²/n$, coverage: Coverage,
   median length: Median length, asymptotic: The paper's intervals, bootstrap: Bootstrap intervals,
   window: Window, start: From, end: To, at_risk: At risk, deaths: Deaths, data: Data, heart: Heart,
   guinea_pigs: Guinea pigs, quantity: "", statistic: $T$, pvalue: $p$-value,
   p_low: "$p₀$, low", p_high: "$p₀$, high", t_low: "$t₀$, low", t_high: "$t₀$, high",
   "p_low, bootstrap": "$p₀$, low, bootstrap", "p_high, bootstrap": "$p₀$, high, bootstrap",
   "t_low, bootstrap": "$t₀$, low, bootstrap", "t_high, bootstrap": "$t₀$, high, bootstrap",
   "p_low, asymptotic": "$p₀$, low, asymptotic", "p_high, asymptotic": "$p₀$, high, asymptotic",
   "t_low, asymptotic": "$t₀$, low, asymptotic", "t_high, asymptotic": "$t₀$, high, asymptotic",
   nbue-nwue: NBUE-NWUE, nwue-nbue: NWUE-NBUE, Stanford deaths (stanford2): Stanford deaths,
   "Guinea pigs, regimen 4.3": "Guinea pigs, 4.3", "Guinea pigs, regimen 5.5": "Guinea pigs, 5.5"}
claims:
  null_limit:
    claim: Under exponentiality, T tends in law to the supremum of the Gaussian process Z.
    source: Theorem 1
    criterion: At n = 2,000, its 90% to 99% points are within 5% of the limit's.
  coverage_in_the_limit:
    claim: The intervals for p₀ and t₀ have their nominal coverage in the limit.
    source: Theorem 3
    criterion: At n = 20,000, the 95% intervals cover between .925 and .975 under four of its laws.
  peakedness:
    claim: The intervals generally cover better, and are shorter, as ψ grows more peaked.
    source: Section 2.3.1
    criterion: From the flattest ψ to the most peaked, more than half of the coverages and lengths improve.
  lognormal_estimates:
    claim: Lognormal samples almost never gave an estimate inside (0, 1), whatever their parameters.
    source: Section 2.2.1, the remarks after Table 2
    criterion: >-
      At each σ of the paper's table of powers, at most 10% of samples give one. The remarks give no n,
      so we take Table 2's, which is 100.
  short_coverage:
    ours: true
    claim: At n = 100 the paper's 95% intervals cover too seldom where ψ is flat, with p₀ = .25.
    criterion: Both cover less than .925, with the window as we read it and with twice that.
