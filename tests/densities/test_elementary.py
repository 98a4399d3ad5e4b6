import numpy as np
import pytest

from majorant.densities.elementary import exp_minus, log, log1p, one_less_exp_minus

SMALL = np.geomspace(1e-300, 1, 500)


@pytest.mark.parametrize(
    ("ours", "exact", "points", "error"),
    [
        (exp_minus, lambda t: np.exp(-t), np.linspace(0, 48, 2000), 1e-13),
        (one_less_exp_minus, lambda t: -np.expm1(-t), [*SMALL, *np.linspace(0, 100, 2000)], 2e-15),
        (log1p, np.log1p, [*SMALL, *(1 / SMALL), *np.linspace(1e-16 - 1, 3, 2000)], 2e-15),
        (log, np.log, [*SMALL, *(1 / SMALL), *np.linspace(0.5, 3, 2000)], 2e-15),
    ],
)
def test_the_simd_forms_match_libm(ours, exact, points, error):
    assert [ours(t) for t in points] == pytest.approx(exact(np.array(points)), rel=error, abs=0)
