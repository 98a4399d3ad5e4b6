authors: "NAME"
claim: Least squares and Huber's estimator of a slope, under normal and heavy-tailed noise.
tables:
  measures:
    title: The performance of each estimator. The two relative measures are in percent.
    panels: [slope, noise]
    rows: [measure]
    columns: [n, method]
    digits_by: [measure]
figures:
  coverage: The 95% intervals, ranked by how nearly they miss the true slope.
