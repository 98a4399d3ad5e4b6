authors: Woodroofe and Sun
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
    rereads: table3
  table4:
    title: Whether each test finds a rising failure rate (1) or not (0) in each aircraft.
    data: aircraft
    paper_replicates: 10000
    panels: [alpha]
    rows: [test]
    columns: [equipment]
  table4_moeller:
    title: Moeller's estimate of 1/γ in the power-law process.
    data: aircraft
    rows: [equipment, n]
  null_summaries:
    title: Summaries of the null distributions, which the paper describes but does not print.
    panels: [test]
    rows: [n]
    columns: [c, summary]
  limit:
    title: >-
      Beyond the paper, the 95% point of the limit of P, by the width of the grid. The last row is
      free of any grid, since it draws the faces of the majorant exactly.
    rows: [grid]
    columns: [c]
  biased_sampling:
    title: The powers behind Figures 1 and 2.
    panels: [weight]
    rows: [n]
    columns: [test, c]
  local_power:
    title: Beyond the paper, power against the density 1 + delta (1 − 2x) / sqrt(n), c = 0.2.
    rows: [delta]
    columns: [test, n]
figures:
  figure1: Power under length bias, w(x) = x, for which Z is most powerful. Bars are ±2 standard errors.
  figure2: Power under w(x) = exp(x), for which L is most powerful. Bars are ±2 standard errors.
  null_distributions: The null densities of D and P.
  local_power: Power against the density 1 + δ (1 − 2x) / √n, at finite n and in the limit.
