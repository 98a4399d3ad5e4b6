authors: "NAME"
claim: Three tests of normality, against symmetric laws with heavier tails.
tables:
  powers:
    title: Power at level .05, with simulated critical values.
    rows: [distribution, n]
    columns: [test]
figures:
  curves: Power against each law. Bars are ±2 standard errors.
