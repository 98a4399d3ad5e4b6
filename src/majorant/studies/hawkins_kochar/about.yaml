authors: Hawkins and Kochar
citation: Hawkins and Kochar. Inference for the transition point of NBUE-NWUE and NWUE-NBUE lifetimes.
claim: >-
  An integral of the total time on test detects one change in the direction of aging without
  knowing where it lies, at a small cost in power against a test that knows. Its optimum estimates
  the transition, and a normal limit gives intervals.
finding: >-
  Table 2 and the power of the test hold. The paper's 95% intervals often cover far less than that
  in samples of 100; bootstrap intervals come close.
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
  table3:
    title: >-
      The 95% intervals at n = 100, over the samples in which a transition was found. The printed
      values are lost in the scan.
    panels: [method]
    rows: [p0, s0]
    columns: [parameter, quantity]
  size:
    title: Size at asymptotic critical values.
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
  other_samples:
    title: The same analysis of other samples, which are not the paper's and cannot be compared with it.
    rows: [quantity]
    columns: [shape, sample]
figures:
  figure1: The transforms of the nine simulated distributions.
  coverage: Coverage of the paper's intervals and of the bootstrap's. Bars are ±2 standard errors.
  other_samples: The total time on test and ψ in three samples that are not the paper's. The dashed line is the transition.
