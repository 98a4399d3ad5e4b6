"tails":
  experiments:
    "null":
      grid:
        n: [20, 50, 100]
      replicates: {smoke: 200, quick: 10000, paper: 100000}
      block: 100
      cost: {seconds: 0.0001, bytes: 72}
    alternatives:
      grid:
        distribution: [norm, logistic, t(5), laplace]
        n: [20, 50, 100]
      replicates: {smoke: 200, quick: 2000, paper: 20000}
      block: 100
      cost: {seconds: 0.0004, bytes: 288}
