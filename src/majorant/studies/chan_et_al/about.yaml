authors: Chan, Ling, Tang and Yam
title: Likelihood-based Spacings Goodness-of-Fit Statistics for Univariate Shape-constrained Densities
citation: >-
  Chan, Ling, Tang and Yam. Likelihood-based Spacings Goodness-of-Fit Statistics for Univariate
  Shape-constrained Densities. arXiv 2211.13272v2.
claim: >-
  Comparing a shape-constrained estimate with a histogram of spacings gives one test for
  decreasing, k-monotone, completely monotone and log-concave densities, with the same normal limit
  in every class. Calibrated by a bootstrap from the estimate, it is reported to hold its level in the
  simulations, and to have more power than the distance and split tests in most of the settings tried.
finding: >-
  The tables largely hold once the range of ν, which the paper omits, is inferred: 1 to 50 for Tables
  1 and 4, and 1 to 8 for Tables 2 and 3. Table 4 scatters more than it should, mostly in
  the trace test. Beyond the paper, we find that the test far exceeds its level at the uniform density.
tables:
  table1: &rates
    title: Rejection rates at level .05 of four tests that a density is decreasing, with ν up to 50.
    paper_replicates: 1000
    rows: [hypothesis, distribution]
    columns: [n, test]
  table2: &lrt
    title: Rejection rates at level .05 of the LRT that a density is 2-monotone, with ν up to 8.
    paper_replicates: 1000
    rows: [hypothesis, distribution]
    columns: [test, n]
  table3:
    <<: *lrt
    title: Rejection rates at level .05 of the LRT that a density is completely monotone, with ν up to 8.
  table4:
    <<: *rates
    title: Rejection rates at level .05 of five tests that a density is log-concave, with ν up to 50.
  table2_capped:
    <<: *lrt
    title: Table 2 again, under the name by which other programs know it.
    rereads: table2
    hidden: true
  table3_capped:
    <<: *lrt
    title: Table 3 again, under the name by which other programs know it.
    rereads: table3
    hidden: true
  examples:
    title: >-
      P-values for real data, each the mean over 20 ways to break the ties. The paper's number of
      resamples is taken to be 1,000, as its three decimals suggest.
    paper_replicates: 1000
    rounded_to: 0.001
    rows: [data, shape]
    columns: [test]
  coal_without_one:
    heading: The coal data, less one value
    title: The range of each p-value when any one of the 109 intervals is left out.
    rows: [quantity]
    columns: [test]
  calibration:
    title: The LRT's size at level .05 under each calibration, with ν up to n/5.
    rows: [shape, distribution]
    columns: [method, n]
  nu_ranges:
    heading: Ranges of ν
    title: Rejection rates of the LRT for a decreasing density, by the largest ν.
    panels: [n]
    rows: [distribution]
    columns: [largest_nu]
  reselected_nu:
    heading: Reselecting ν
    title: >-
      Rejection rates when resamples keep the data's ν, and when each selects its
      own. In each class the first distribution belongs to it and the second does not.
    rows: [shape, distribution, n]
    columns: [nu]
  rounded:
    title: The size at level .05 of the paper's test on rounded data.
    rows: [shape, distribution, width]
    columns: [n]
  uniform:
    title: The LRT's size at level .05 for the uniform density, which lies on the edge of both classes.
    rows: [shape, largest_nu]
    columns: [n]
  further_tests:
    title: Rejection rates at level .05 of section 7's two further tests, by the paper's bootstrap.
    rows: [test, hypothesis, distribution]
    columns: [n]
  parametric_null:
    title: The size at level .05 of the test for an exponential family, by its normal limit.
    rows: [n]
  bounds_of_the_fit:
    title: >-
      The largest values, in exponential samples, of three ratios that Lemmas 3.1 and 3.3 bound by 1: the
      k-monotone fit's height at 0 over k / Z₁, its end over k Zₙ, and the mean of any further atom's kernel
      over the fit.
    rows: [k, n]
    columns: [quantity]
  likelihood_ratio:
    title: >-
      The mean of −n^(2/3) Sₙ for a truncated exponential, over the integral in Theorem 4.1. Its limit
      is the mean of V(0)² + ζ(0).
    rows: [n]
figures:
  figure1: The densities that are not decreasing.
  figure2: The logarithms of the densities that are not log-concave.
  figure3: Intervals between explosions in British coal mines, 1875 to 1951.
  figure4: Length of stay in the renal group.
  figure5: Length of stay in the substance dependence group.
  calibration: The LRT's size under each calibration, ±2 standard errors. The grey line is the level.
  nu_ranges: The LRT for a decreasing density, by the range of ν. The first three panels are nulls.
symbols:
  {n: $n$, k: $k$, hypothesis: "", distribution: Distribution, H0: $H₀$, H1: $H₁$, L2: $L₂$,
   L2_empirical: $L′₂$, Linf: $L_∞$, largest_nu: Largest $ν$, shape: Shape, test: Test, data: Data,
   width: Width, "f1(0.7,1)": "$f₁(0.7, 1)$", "f1(0.9,2)": "$f₁(0.9, 2)$", f2(0.05): $f₂(0.05)$,
   f2(0.2): $f₂(0.2)$, n/5: $n/5$, n/2: $n/2$, n^(1/3): "$n^{1/3}$", n^(1/2): "$n^{1/2}$",
   quantity: "", least: Least, greatest: Greatest, coal: Coal, stay_renal: "Stays, renal", stay_substance: "Stays, substance", reliability: Reliability,
   bootstrap: Bootstrap, asymptotic: Asymptotic, kept: $ν$ kept, reselected: $ν$ reselected}
readings:
  wide_range:
    question: Over what range is ν cross-validated in Tables 1 and 4? The paper does not say.
    cells: [{table: table1, test: LRT}, {table: table4, test: LRT}]
    rules: {10: 1 to 10, 40: 1 to 40, 50: 1 to 50, 100: 1 to 100, n/5: 1 to n/5}
    adopted: 50
    seeds_seen: [1, 2]
    chosen_on:
      - table: table1
        distribution: ["f1(0.7,1)", "f1(0.9,2)", "Beta(1.2,1.5)", "Beta(1.5,3)", Mixture, f2(0.05)]
      - table: table4
        distribution: ["LogNormal(0,1)", "LogNormal(0,1.1)", "LogNormal(0,1.2)", MixNormal(3.5), "Beta(0.7,10)"]
    note: >-
      A pilot on other samples set some 140 rules against printed cells. Besides ranges, they were other
      ways to share out the last bin, and the criterion without its square; none fitted better.
  narrow_range:
    question: Over what range is ν cross-validated in Tables 2 and 3?
    cells: [{table: table2}, {table: table3}]
    rules: {8: 1 to 8, 10: 1 to 10, 50: 1 to 50, n/5: 1 to n/5}
    adopted: 8
    seeds_seen: [1, 2]
    note: The cap was chosen on a run with seed 2, in which both tables drifted as wholes under 1 to 10.
  split_support:
    question: Whose range bounds the kernel estimate of Split3 in Table 4?
    cells: [{table: table4, test: Split3}]
    rules: {whole: "The whole sample's", half: That of the half that it is fitted to}
    as_printed: whole
    adopted: half
    seeds_seen: [1, 2]
    note: >-
      Round-off in the paper's software decides some of these tests. Two constants of our kernel estimate
      imitate that, and were chosen against its rates with the printed ones in view.
claims:
  size_as_tried:
    claim: In the paper's simulations, the bootstrap holds the LRT's size reasonably near .05 or below it.
    source: Section 4, after the procedure; sections 5.1 to 5.4
    criterion: For each null density of Tables 1 to 4, the size is at most .075 on average over n.
  beats_the_distances:
    claim: The LRT has more power than the three distance tests in most of the settings tried.
    source: Section 5.1
    criterion: &most >-
      Its power is above the best of theirs in more than half of the settings. One in which both are
      above .99 is left out.
  beats_the_split_tests:
    claim: The LRT has more power than the split tests in most of the settings tried.
    source: Section 5.4
    criterion: *most
  trace_exceeds_its_level:
    claim: The trace test can exceed its level for the exponential and Laplace densities.
    source: Section 5.4
    criterion: For each, its size is above .075 on average over n.
  parametric_null:
    claim: The test is also valid for a parametric class of densities.
    source: Section 7
    criterion: >-
      For the exponential family at n = 10,000, with ν of the order that Theorem 2.1 allows, its size by
      the normal limit is between .025 and .075. The claim is of a limit, so it fails only if the size is
      also still over half as far from .05 as at n = 100.
  height_at_zero:
    claim: The k-monotone estimate at 0 is at most k over the least observation.
    source: Lemma 3.1, its first part
    criterion: &never None of at least 1,000 samples exceeds the bound by more than the fit's accuracy.
  end_of_the_support:
    claim: The k-monotone estimate ends by k times the greatest observation.
    source: Lemma 3.3
    criterion: *never
  likelihood_ratio:
    claim: For a smooth, strictly decreasing density, √n Sₙ has the leading term −(μ² + κ) n^(−1/6).
    source: Theorem 4.1
    criterion: At n = 100,000 the mean of Sₙ is within 15% of that term, for a truncated exponential.
  excess_at_the_uniform:
    ours: true
    claim: >-
      At the uniform density, which the paper does not try, the bootstrap LRT exceeds its level when ν is
      chosen from 1 to 50.
    criterion: As decreasing and as log-concave, its size is above .075 on average over n.
  against_decreasing:
    ours: true
    claim: >-
      For two convex densities, the bootstrap holds the level of the test of 2-monotone against
      decreasing. Section 7 leaves its validity open.
    criterion: At n = 100 and 500, its size is at most .075.
