def noisy(x, rng):
    return (x[0] + rng.random()) / 2
