"""`--workers` reaches each method that resamples, and changes no result."""

import numpy as np
import pytest

from majorant.common import resampling

_rng = np.random.default_rng(0)
SHARES = _rng.random(1000)
LIVES = _rng.lognormal(size=1000)


@pytest.mark.parametrize(
    ("command", "values"),
    [("uniformity", SHARES), ("trend", np.sort(SHARES)), ("aging --interval bootstrap", LIVES)],
)
def test_workers_are_used_and_change_no_result(command, values, run, monkeypatch):
    content = "x\n" + "\n".join(map(str, values))
    alone = run(f"{command} --resamples 499", content)
    assert "pvalue" in alone and isinstance(alone, dict)

    asked_for, in_threads = set(), resampling.in_threads

    def watched(compute, batches, rng, workers):
        asked_for.add(workers)
        return in_threads(compute, batches, rng, workers)

    monkeypatch.setattr(resampling, "in_threads", watched)
    assert run(f"{command} --resamples 499 --workers 2", content) == alone
    assert asked_for == {2}
