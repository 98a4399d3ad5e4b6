"NAME":
  experiments:
    fits:
      grid:
        noise: [norm, t(3)]
        n: [20, 100]
        slope: 0.5
      replicates: {smoke: 50, quick: 1000, paper: 10000}
