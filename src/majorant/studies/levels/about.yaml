authors: Our own defaults
title: Size, coverage and power on data as people record them
claim: >-
  Within the assumptions that its page lists, each of our functions holds its level or warns. These
  designs try that on rounded data, on few and tied times, on skewed responses and on the edges of each
  null. A design is clean if it is continuous and away from every edge. The methods were developed on
  all of the designs but those that are held out.
tables:
  trends: &designs
    heading: Uniformity, trend and mean
    title: Tests at level .05, and 95% bounds.
    panels: [measure]
    rows: [data, design]
    columns: [quantity]
  aging:
    <<: *designs
    heading: Aging
    title: Tests at level .05, and 95% intervals. A transition that is found counts as a rejection.
  intervals:
    <<: *designs
    heading: Monotone functions
    title: >-
      95% intervals and bands, and tests at level .05. A band's width is its mean over the observed
      times.
  shapes:
    <<: *designs
    heading: Shapes of densities
    title: Tests at level .05.
  recordings:
    <<: *designs
    heading: Uneven recordings
    title: >-
      Tests at level .05, and 95% intervals, on values that are recorded to no single step. Each
      design names the recording, and then the call.
  held_out:
    <<: *designs
    heading: Designs that were held out
    title: >-
      Tests at level .05, and 95% intervals, on twenty designs that were written after the methods
      were settled.
  shape_power:
    heading: Power of the shape test
    title: >-
      Rejection rates at level .05 of the default test and of Chan, Ling, Tang and Yam's, on the same
      samples. Each class's first law is on its edge, and the last column holds the paper's test to
      a size of .05 there.
    panels: [n]
    rows: [shape, law]
    columns: [test]
figures:
  silent_errors: Each design's share of calls that are wrong with no warning. The lines are at .05 and .07.
symbols:
  {data: "", design: Design, size: Size, coverage: Coverage, power: Power, clean: Clean, other: Other,
   skewed: Skewed, default: Default, warned: Warns, wrong unwarned: Silent, remedied: Remedied, width: Width,
   n: $n$, shape: Class, law: Law, calibrated: Calibrated, paper: Paper, "paper, size corrected": Paper at .05}
claims:
  never_silently_wrong:
    ours: true
    claim: >-
      In every design but the skewed and the held-out ones, at most 7% of calls are wrong at the 5% level
      with no warning.
    criterion: Each share (the column Silent) is at most .07.
  remedies_work:
    ours: true
    claim: With the option that a warning names, size is at most .07 and coverage at least .92.
    criterion: Each (the column Remedied) is within its bound.
  clean_data_seldom_warn:
    ours: true
    claim: On clean data, fewer than 2% of calls warn.
    criterion: Each share is at most .02.
