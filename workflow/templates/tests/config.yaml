"NAME":
  experiments:
    "null":
      grid:
        n: [20, 50, 100]
      replicates: {smoke: 200, quick: 10000, paper: 100000}
      block: 100
    alternatives:
      grid:
        distribution: [norm, logistic, t(5), laplace]
        n: [20, 50, 100]
      replicates: {smoke: 200, quick: 2000, paper: 20000}
      block: 100
