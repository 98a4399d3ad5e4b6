"""Samples on which R's logcondens is the peer. Run this file to record its answers again."""

import json
import subprocess
from pathlib import Path

import numpy as np
from scipy import special

ANSWERS = Path(__file__).with_name("logcondens.json")
_R = """x <- readBin(file("stdin", "rb"), "double", 1e6)
fit <- logcondens::activeSetLogCon(x)
cat(sprintf("%.15g", sum(fit$w * fit$phi)), as.character(packageVersion("logcondens")))"""


def samples():
    """From uniforms alone, whose stream NumPy keeps the same between versions."""
    u = np.random.default_rng(1).random(100_000)
    normal = special.ndtri(u)
    return {
        "normal 100": normal[:100],
        "normal 1000": normal[:1000],
        "normal 100000": normal,
        "two values": normal[:2],
        "exponential": -np.log(u[:500]),
        "laplace": np.sign(normal[:500]) * np.log(u[500:1000]),
        "cauchy": np.tan(np.pi * (u[:300] - 0.5)),
        "pareto": 1 / u[:300],
        "lognormal": np.exp(2 * normal[:300]),
        "squared uniform": u[:500] ** 2,
        "ties": normal[:1000].round(1),
        "bimodal": normal[:400] + 5 * (u[400:800] < 0.5),
        "on the grid of 1e9": (normal[:500] + 1e9) - 1e9,
    }


if __name__ == "__main__":
    answers = {}
    for name, x in samples().items():
        done = subprocess.run(
            ["Rscript", "-e", _R], input=x.tobytes(), capture_output=True, check=True
        )
        loglik, version = done.stdout.decode().split()
        answers[name] = float(loglik)
    record = {"logcondens": version, "mean_loglik": answers}
    ANSWERS.write_text(json.dumps(record, indent=1) + "\n")
