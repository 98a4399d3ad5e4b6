"""What a careful user would write with SciPy, NumPy or R. Each gives the same answer as ours."""

import shutil
import subprocess

import numpy as np
from scipy import optimize, special

from majorant.common.arrays import Floats
from majorant.densities.log_concave import log_concave
from majorant.shape.paper.split import Support

_R = """x <- matrix(readBin(file("stdin", "rb"), "double", 1e8), ncol = {count})
invisible(logcondens::activeSetLogCon(x[1:20, 1]))
times <- replicate({repeats}, system.time(apply(x, 2, logcondens::activeSetLogCon))[["elapsed"]])
cat(min(times) / {count})"""


def penalized_statistics(x: Floats, c: float) -> tuple[float, float]:
    n = len(x)
    alpha, masses = c / np.sqrt(n), np.full(n, 1 / n)
    masses[-1] += alpha
    linear, constant = alpha - (1 + alpha) * x, alpha * (np.cumsum(masses) - 1 - alpha)
    gamma = ((np.sqrt(linear**2 - 4 * x * constant) - linear) / (2 * x)).min()
    widths = np.diff(x, prepend=0)
    weights = gamma * widths
    weights[0] += alpha
    f = optimize.isotonic_regression(masses / weights, weights=weights, increasing=False).x
    p = n * (masses @ np.log(f) - alpha * (f[0] - 1))
    return p, np.sqrt(n) * (np.cumsum(f * widths) - x).max()


def current_status_interval(
    times: Floats, status: Floats, at: float, critical: float
) -> tuple[float, float]:
    status = status[np.argsort(times)]
    cut = np.count_nonzero(times <= at)

    def loglik(fitted: Floats) -> float:
        return (special.xlogy(status, fitted) + special.xlog1py(1 - status, -fitted)).sum()

    free = optimize.isotonic_regression(status).x
    best = loglik(free)

    def excess(theta: float) -> float:
        left = np.minimum(optimize.isotonic_regression(status[:cut]).x, theta)
        right = np.maximum(optimize.isotonic_regression(status[cut:]).x, theta)
        return 2 * (best - loglik(np.append(left, right))) - critical

    low, high = (optimize.brentq(excess, end, free[cut], xtol=1e-8) for end in (1e-6, 1 - 1e-6))
    return low, high


def dirichlet_bound(x: Floats, rng: np.random.Generator) -> float:
    return float(np.quantile(rng.dirichlet(np.ones(len(x) + 1), 10_000)[:, 1:] @ x, 0.05))


def logcondens_seconds(samples: Floats) -> float | None:
    """A fit's mean time over the rows, measured inside R; None without R or the package."""
    if not shutil.which("Rscript"):
        return None
    script = _R.format(count=len(samples), repeats=3 if samples.shape[1] < 100_000 else 1)
    done = subprocess.run(["Rscript", "-e", script], input=samples.tobytes(), capture_output=True)
    return float(done.stdout) if done.returncode == 0 else None


def kde1d_density(training: Floats, held_out: Floats, support: Support) -> Floats:
    from pyvinecopulib import Kde1d  # only these comparisons need it

    estimate = Kde1d(*(training[[0, -1]] if support == "range" else support))
    estimate.fit(training)
    return estimate.pdf(held_out)


def kde1d_decision(x: Floats, support: Support, splits: np.ndarray, critical: float) -> bool:
    """The split test with Kde1d, for sorted x and rows that are true where a value is held out."""
    total = 0.0
    for held in splits:
        if support == "range" and (held[0] or held[-1]):
            continue
        with np.errstate(divide="ignore", over="ignore"):
            loglik = np.log(kde1d_density(x[~held], x[held], support)).sum()
            total += np.exp(loglik - held.sum() * log_concave(x[held])[2])
        if total >= critical * len(splits):
            return True
    return False
