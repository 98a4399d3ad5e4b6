levels:
  experiments:
    trends:
      grid:
        design:
          - "trend: exact times, n = 50"
          - "trend: exact times with no end, n = 10"
          - "trend: months 1 to 12, n = 50"
          - "trend: days 1 to 30, n = 200"
          - "trend: days 1 to 365, n = 1,000"
          - "trend: days 1 to 30 with few ties, n = 8"
          - "trend, falling: months 0 to 11, n = 50"
          - "trend: the nearest month, n = 50"
          - "trend: months 1 to 12 with no end, n = 50"
          - "trend, falling: days until the last failure, n = 100"
          - "trend: two significant figures, n = 200"
          - "trend: half of the days heaped on tens, n = 200"
          - "trend: years 1990 to 2020 with no start, n = 100"
          - "trend: serial dates with no start, n = 20"
          - "trend: four systems, n ≈ 50"
          - "trend: four systems in whole months, n ≈ 50"
          - "Crow, falling: four systems with no ends, n ≈ 50"
          - "Crow, falling: months 0 to 11, n = 50"
          - "trend: β = 1.5, n = 50"
          - "trend: β = 1.5 in months 1 to 12, n = 50"
          - "trend: β = 1.5 in months 0 to 11, n = 50"
          - "trend: β = 3, n = 20"
          - "trend: β = 1.5 in four systems, n ≈ 50"
          - "Z, falling: β = 0.5, n = 10"
          - "Crow, falling: β = 0.5, n = 10"
          - "trend: Weibull(0.6) gaps, n = 50"
          - "trend: short and long gaps, n = 50"
          - "trend: overdispersed counts in 36 months"
          - "renewal: exponential gaps, n = 50"
          - "renewal: β = 1.5, n = 50"
          - "renewal: β = 1.2 in regular gaps, n = 50"
          - "trend, two-sided: exact times, n = 50"
          - "trend, two-sided: months 1 to 12, n = 50"
          - "uniformity: one decimal, n = 200"
          - "uniformity: a normal cdf, to halves, n = 200"
          - "uniformity: an exponential cdf, rounded down, n = 200"
          - "uniformity: a normal cdf, rounded down, n = 200"
          - "uniformity: a normal cdf, shifted by 0.3, to halves, n = 200"
          - "mean test: exponential of mean 2, to whole numbers, n = 100"
          - "mean interval: scores from 0 to 10, to whole numbers, n = 30"
      replicates: {smoke: 1, quick: 100, paper: 2000}
      shard: 1000
      cost: {seconds: 0.07, bytes: 200}
    aging:
      grid:
        design:
          - "aging: exponential, n = 100"
          - "aging: mean 5, rounded up, n = 100"
          - "aging: mean 1, rounded up, n = 1,000"
          - "aging: mean 5, to nearest, n = 100"
          - "aging, bathtub: mean 5, rounded down, n = 300"
          - "aging: differences of rounded times, n = 300"
          - "aging: two significant figures, n = 300"
          - "aging, bathtub: mixed precision, n = 300"
          - "aging: mean 5, rounded up, one value of 0, n = 300"
          - "aging: mean 5, rounded up, one value of 0.5, n = 300"
          - "aging: days from 1 as months to 0.1, n = 1,000"
          - "aging, bathtub: under 1 recorded as 1, n = 300"
          - "aging: a crossing, n = 100"
          - "aging: a crossing, to nearest, n = 100"
          - "transition: exponential, n = 100"
          - "transition, bathtub: exponential, n = 20"
          - "transition: Weibull(0.7), n = 100"
          - "transition: Weibull(0.9), n = 1,000"
          - "transition: Weibull(1.5), n = 100"
          - "transition: Weibull(0.7), rounded up, n = 300"
          - "transition, bathtub: Weibull(1.2), rounded down, n = 300"
          - "transition: a crossing, n = 100"
          - "transition: a crossing, n = 500"
          - "transition, bathtub: a crossing, n = 200"
          - "transition time: a crossing, n = 200"
          - "transition time: a crossing, rounded up, n = 200"
      replicates: {smoke: 1, quick: 100, paper: 2000}
      shard: 1000
      cost: {seconds: 0.045, bytes: 200}
    intervals:
      grid:
        design:
          - current status, continuous, n = 50
          - current status, continuous, n = 1000
          - current status, continuous, at the third quartile, n = 200
          - current status, 4 ages, n = 1000
          - current status, 10 ages, n = 1000
          - current status, 10 ages, just after one, n = 1000
          - current status, 20 ages, at the first, n = 500
          - current status, 40 ages, n = 1000
          - current status, 80 ages, n = 5000
          - current status, at 99% of the range, n = 500
          - current status, at 90% of the range, n = 500
          - current status, on a plateau, n = 500
          - current status, on a plateau, at 99% of the range, n = 500
          - current status, where a plateau begins, n = 1000
          - current status, beside a jump, n = 500
          - current status, completed years, n = 2000
          - current status, completed years, direction not stated, n = 2000
          - current status, 60 litters
          - regression, continuous, n = 30
          - regression, continuous, n = 1000
          - regression, 5 doses, n = 15
          - regression, 5 doses, n = 100
          - regression, 5 doses, between two, n = 100
          - regression, 5 doses, spread of 30%, at the highest, n = 25
          - regression, spread of 30%, n = 200
          - regression, spread of 30%, where it is small, n = 200
          - regression, exponential responses, n = 200
          - regression, flat, with a growing spread, n = 200
          - regression, counts, n = 200
          - regression, rare counts, n = 200
          - regression, overdispersed counts, n = 200
          - regression, binary, n = 200
          - regression, binary, where it is rare, n = 200
          - regression, Poisson family, n = 200
          - regression, Poisson family, overdispersed, n = 200
          - regression, binomial family, 8 doses
          - regression, weighted means, n = 60
          - regression, survey weights, n = 300
          - regression, flat, n = 300
          - regression, where a plateau begins, n = 300
          - regression, expenses, n = 200
          - regression, expenses, n = 1000
          - regression, expenses, n = 5000
          - regression, expenses, 5 doses, n = 100
          - regression, expenses, 5 doses, n = 2500
          - regression, ratings, 5 doses, n = 100
          - regression, Poisson family, overdispersed, one row at each of 12 x
          - regression, falling but taken to rise, n = 50
          - hazard, Weibull(2), n = 50
          - hazard, Weibull(2), n = 1000
          - hazard, Weibull(0.6), n = 300
          - hazard, Weibull(0.6) taken to rise, n = 300
          - hazard, constant, at 0.02, n = 300
          - hazard, constant, at 0.1, n = 300
          - hazard, constant, at 0.7, n = 300
          - hazard, constant, at 2, n = 300
          - hazard, constant, at 3, n = 300
          - hazard, constant, taken to fall, n = 300
          - hazard, delayed entry, n = 300
          - hazard, delayed entry, in a gap, n = 300
          - hazard, delayed entry, rounded down, n = 2000
          - hazard, Weibull(2) rounded up, n = 300
          - hazard, Weibull(2) rounded up, n = 2000
          - hazard, Weibull(2) rounded up, stated, n = 2000
          - hazard, Weibull(2), heaped, n = 1000
          - hazard, constant, rounded to nearest, at 1, n = 500
          - hazard, constant, rounded up, stated, n = 2000
          - density, exponential, n = 50
          - density, exponential, n = 1000
          - density, exponential, at .001, n = 500
          - density, exponential, at .05, n = 500
          - density, uniform, n = 300
          - density, gamma(3) taken to fall, n = 300
          - density, rounded to nearest, n = 5000
          - density, rounded down, n = 500
          - density, rounded up, stated, n = 5000
          - density, two significant figures, n = 1000
          - panel count, 3 irregular visits, n = 100
          - panel count, 4 scheduled visits, n = 100
          - panel count, 4 scheduled visits, overdispersed, at the last, n = 50
          - panel count, 4 scheduled visits, between two, n = 100
          - panel count, 4 visits near their schedule, n = 100
          - panel count, 24 scheduled visits, overdispersed, n = 30
          - panel count, 4 scheduled visits, a lognormal frailty, n = 40
          - panel count, 10 visits, on a plateau, n = 50
          - band, current status, a slope, n = 100
          - band, current status, a slope, n = 500
          - band, current status, a plateau, n = 100
          - band, current status, a plateau, n = 500
          - band, current status, a step, n = 100
          - band, current status, a step, n = 500
          - band, current status, 10 ages, n = 1000
          - band, binomial family, 8 doses
          - band, Poisson family, a slope, n = 500
          - band, Poisson family, a plateau, n = 500
          - band, Poisson family, a step, n = 500
          - inverse, current status, continuous, n = 1000
          - inverse, binomial family, 8 doses
          - current status, a test at 3 of 10 ages, n = 1000
          - regression, a test at 3 points, spread of 30%, n = 200
          - hazard, constant, a test at 3 times, n = 300
          - current status, a value too high by .15, n = 1000
          - hazard, a value too high by 30%, n = 1000
      replicates: {smoke: 1, quick: 100, paper: 2000}
      shard: 500
      cost: {seconds: 0.1, bytes: 200}
    shapes:
      grid:
        design:
          - uniform as decreasing, n = 10
          - uniform as decreasing, n = 50
          - uniform as decreasing, n = 100
          - uniform as decreasing, n = 500
          - uniform as decreasing, n = 2,000
          - two steps as decreasing, n = 100
          - two steps as decreasing, n = 500
          - triangular as convex, n = 10
          - triangular as convex, n = 50
          - triangular as convex, n = 500
          - triangular as convex, n = 2,000
          - two triangles as convex, n = 200
          - Beta(1, 4) as 4-monotone, n = 100
          - exponential as completely monotone, n = 10
          - exponential as completely monotone, n = 50
          - exponential as completely monotone, n = 500
          - exponential as completely monotone, n = 2,000
          - two exponentials as completely monotone, n = 200
          - uniform as log-concave, n = 10
          - uniform as log-concave, n = 50
          - uniform as log-concave, n = 300
          - uniform as log-concave, n = 2,000
          - exponential as log-concave, n = 50
          - exponential as log-concave, n = 500
          - exponential as log-concave, n = 2,000
          - Laplace as log-concave, n = 50
          - Laplace as log-concave, n = 500
          - exponential as decreasing, n = 200
          - exponential as convex, n = 200
          - normal as log-concave, n = 200
          - uniform as decreasing by L2, n = 200
          - uniform as decreasing by L2_empirical, n = 200
          - uniform as decreasing by Linf, n = 200
          - uniform as decreasing with nu=20, n = 200
          - uniform as decreasing with reselect_nu, n = 200
          - exponential as log-concave by trace, n = 100
          - Laplace as log-concave by trace, n = 100
          - exponential as log-concave by split, n = 100
          - triangular as convex against decreasing, n = 100
          - triangular as convex by the normal limit, n = 100
          - normal against stats.norm, n = 100
          - exponential against stats.expon, n = 100
          - uniform against stats.uniform(), n = 500
          - gamma against stats.gamma, n = 50
          - gaps of times to 0.1 as decreasing, n = 100
          - gaps of times to 0.1 as decreasing, n = 300
          - days from 1 as decreasing, n = 300
          - days from 1 as convex, n = 300
          - uniform months from 1 as decreasing, n = 200
          - two significant figures as decreasing, n = 300
          - mixed precision as decreasing, n = 300
          - exponential with 30% zeros as decreasing, n = 200
          - exponential to its mean as completely monotone, n = 200
          - whole days as log-concave, n = 200
          - under a day recorded as 1, as log-concave, n = 100
          - days with heaps on fives as log-concave, n = 100
          - normal to its sd as log-concave, n = 300
          - logs of integers as log-concave, n = 300
          - rounded exponential against stats.expon, n = 200
          - rounded uniform against stats.uniform(), n = 200
          - days from 1 and one 0 as decreasing, n = 300
          - days from 1 and one 0.5 as decreasing, n = 300
          - days from 1 as months to 0.1, as convex, n = 1,000
          - Gamma(3) as decreasing, n = 50
          - Gamma(3) with 30% zeros as decreasing, n = 100
          - whole Gamma(3) as decreasing, n = 200
          - whole Gamma(3) as decreasing, direction stated, n = 200
          - two modes and two zeros as log-concave, n = 200
      replicates: {smoke: 1, quick: 30, paper: 2000}
      shard: 200
      cost: {seconds: 0.29, bytes: 200}
    # Any recording goes with any call and either size. These are the ones that are hardest to hold.
    recordings:
      grid:
        design:
          - "one figure: decreasing, n = 50"
          - "one figure: log-concave, n = 50"
          - "one figure: log-concave, n = 400"
          - "one figure: falling trend, n = 50"
          - "one figure: trend, n = 400"
          - "one figure: aging, n = 50"
          - "one figure: cdf, falling, n = 50"
          - "one figure: hazard, n = 400"
          - "one figure: Gamma(3) as decreasing, n = 50"
          - "one figure, cut: log-concave, n = 50"
          - "one figure, cut: aging, bathtub, n = 50"
          - "one figure, cut: cdf, falling, n = 50"
          - "one figure, in inches: log-concave, n = 50"
          - "one figure, in inches: falling trend, n = 50"
          - "dilutions: decreasing, n = 50"
          - "dilutions: falling trend, n = 50"
          - "dilutions: aging, n = 400"
          - "dilutions: hazard, n = 400"
          - "class midpoints: uniform as decreasing, n = 50"
          - "class midpoints: trend, n = 400"
          - "class midpoints: hazard, n = 50"
          - "the next visit: log-concave, n = 50"
          - "the next visit: hazard, n = 50"
          - "days, then weeks: decreasing, n = 400"
          - "days, then weeks: Gamma(3) as decreasing, n = 400"
          - "days, weeks or months: log-concave, n = 50"
          - "days, weeks or months: log-concave, n = 400"
          - "days, weeks or months: falling trend, n = 50"
          - "days, weeks or months: cdf, falling, n = 50"
          - "days, weeks or months: hazard, n = 50"
          - "days, weeks or months: hazard, n = 400"
          - "heaps on fives: falling trend, n = 400"
          - "heaps on fives: density, n = 400"
          - "heaps on fives: Gamma(3) as decreasing, n = 50"
          - "heaps on fives: Gamma(3) as decreasing, n = 400"
          - "heaps that grow: decreasing, n = 400"
          - "heaps that grow: density, n = 400"
          - "miles to whole km: decreasing, n = 400"
          - "miles to whole km: cdf, rising, n = 400"
          - "miles to whole km: trend, n = 400"
          - "inches or cm: decreasing, n = 50"
          - "inches or cm: log-concave, n = 50"
          - "weekends on Monday: log-concave, n = 50"
          - "weekends on Monday: falling trend, n = 400"
          - "under 4 as 2: cdf, rising, n = 50"
          - "under 4 as 2: transition, n = 400"
          - "under 4 as 4: decreasing, n = 50"
          - "under 4 as 4: trend, n = 400"
          - "under 4 as 4: transition, n = 50"
          - "over 36 as 36: log-concave, n = 50"
          - "over 36 as 36: aging, n = 50"
          - "over 36 as 36: cdf, falling, n = 50"
          - "over 36 as 36: transition, bathtub, n = 400"
      replicates: {smoke: 1, quick: 50, paper: 2000}
      shard: 500
      cost: {seconds: 0.14, bytes: 200}
    # These were written after the methods were settled. No method may be tuned on them.
    held_out:
      grid:
        design:
          - "rounded: aging, completed days and three strays, n = 200"
          - "rounded: aging, bathtub, hours from 1 as days to 0.01, n = 150"
          - "rounded: uniform weeks from 1 and one 0, as decreasing, n = 100"
          - "rounded: exponential half inches and a stray, as log-concave, n = 80"
          - "rounded: falling trend, completed weeks and two strays, n = 80"
          - "rounded: two-sided trend, quarters of 2015 to 2019, n = 120"
          - "rounded: an exponential cdf, rising, rounded up to fives, n = 100"
          - "rounded: current status, rounded up to half years, width stated, n = 600"
          - "rounded: hazard, completed months and a stray, n = 400"
          - "rounded: density, cut to two significant figures, n = 300"
          - "not Poisson: trend, Gamma(0.4) gaps, n = 30"
          - "not Poisson: falling trend, lognormal gaps, n = 100"
          - "not Poisson: trend, clusters in 52 weeks"
          - "not Poisson: two-sided renewal test, Pareto gaps, n = 40"
          - "not Poisson: renewal test, three systems in whole days"
          - "skewed: regression, lognormal responses, n = 150"
          - "skewed: regression, 70% zeros, 4 doses, n = 200"
          - "skewed: regression, scores near a ceiling, n = 60"
          - "skewed: overdispersed rates in 20 age groups"
          - "skewed: panel count, a few frail subjects, n = 60"
      replicates: {smoke: 1, quick: 50, paper: 2000}
      shard: 1000
      cost: {seconds: 0.03, bytes: 200}
    # Each class's first law is its edge, on which the paper's test has its size corrected.
    power_decreasing:
      grid:
        shape: decreasing
        law:
          - Uniform
          - f1(0.7,1)
          - f1(0.9,2)
          - Beta(1.2,1.5)
          - Beta(1.5,3)
          - Mixture
          - f2(0.05)
          - f2(0.2)
        n: &sizes [100, 500]
        resamples: 99
      smoke: &smoke {n: 100, resamples: 19}
      replicates: {smoke: 2, quick: 200, paper: 2000}
      shard: 500
      cost: {seconds: 0.058, bytes: 400}
    power_other_shapes:
      grid:
        - shape: convex
          law: ["Beta(1,2)", "Beta(1.2,3)", "Beta(1.5,3)", Mixture, f2(0.05)]
          n: *sizes
          resamples: 99
        - shape: completely-monotone
          law: [Exp(1), "Gamma(2,1)", HalfNormal(1), Halft(5), Halft(20)]
          n: *sizes
          resamples: 99
        - shape: log-concave
          law: [Uniform, "Beta(0.7,10)", "LogNormal(0,1)", MixNormal(3.5), MixNormal(4)]
          n: *sizes
          resamples: 99
      smoke: *smoke
      replicates: {smoke: 2, quick: 50, paper: 750}
      shard: 125
      cost: {seconds: 0.25, bytes: 750}
