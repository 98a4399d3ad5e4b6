authors: Chan, Ling, Tang and Yam
citation: Chan, Ling, Tang and Yam. Likelihood ratio tests for shape-constrained densities. arXiv 2211.13272.
claim: >-
  Comparing a shape-constrained estimate with a histogram of spacings gives one test for
  decreasing, k-monotone, completely monotone and log-concave densities, with the same normal limit
  in every class. Calibrated by a bootstrap from the estimate, it is said to hold its level and to
  have more power than distance, trace and split tests in most of the settings tried.
finding: >-
  Tables 1 and 4 largely hold. Tables 2 and 3 come close only if ν is at most 10, which the paper does not
  say; with the range that Table 1 needs, the test exceeds its level on the edge of those classes.
tables:
  table1: &rates
    title: Rejection rates at level .05 of four tests that a density is decreasing.
    paper_replicates: 1000
    panels: [n]
    rows: [hypothesis, distribution]
    columns: [test]
  table2: &lrt
    title: Rejection rates of the LRT that a density is 2-monotone, with ν up to n/5.
    paper_replicates: 1000
    rows: [hypothesis, distribution]
    columns: [test, n]
  table2_capped:
    <<: *lrt
    title: Table 2 with ν up to 10. This cap was found by trying ranges against the printed cells.
    rereads: table2
  table3:
    <<: *lrt
    title: Rejection rates of the LRT that a density is completely monotone, with ν up to n/5.
  table3_capped:
    <<: *lrt
    title: Table 3 with ν up to 10. This cap was found by trying ranges against the printed cells.
    rereads: table3
  table4:
    <<: *rates
    title: Rejection rates at level .05 of five tests that a density is log-concave.
  examples:
    title: >-
      P-values for real data, each the mean over 20 ways to break the ties. The paper's number of
      resamples is taken to be 1,000, as its three decimals suggest.
    paper_replicates: 1000
    rounded_to: 0.001
    rows: [data, shape]
    columns: [test]
  calibration:
    title: Beyond the paper, the LRT's size at level .05 under each calibration, with ν up to n/5.
    rows: [shape, distribution]
    columns: [method, n]
  nu_ranges:
    title: Beyond the paper, rejection rates of the LRT for a decreasing density, by the largest ν.
    panels: [n]
    rows: [distribution]
    columns: [largest_nu]
  reselected_nu:
    title: >-
      Beyond the paper, rejection rates when resamples keep the data's ν, and when each selects its
      own. In each class the first distribution belongs to it and the second does not.
    rows: [shape, distribution, n]
    columns: [nu]
  rounded:
    title: Beyond the paper, the size at level .05 of the default test on rounded data.
    rows: [shape, distribution, width]
    columns: [n]
figures:
  figure1: The densities that are not decreasing.
  figure2: The logarithms of the densities that are not log-concave.
  figure3: Intervals between explosions in British coal mines, 1875 to 1951.
  figure4: Length of stay in the renal group.
  figure5: Length of stay in the substance dependence group.
  calibration: The LRT's size under each calibration, ±2 standard errors. The grey line is the level.
  nu_ranges: The LRT for a decreasing density, by the range of ν. The first three panels are nulls.
