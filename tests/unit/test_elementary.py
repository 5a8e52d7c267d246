"""The vectorisable exp, log and erfcx agree with the C library's and SciPy's."""

import numpy as np
import pytest
from scipy import special

from tailhouse.numerics.elementary import erfcx, exp, expm1, log

rng = np.random.default_rng(0)
POWERS = rng.uniform(-700, 700, 3000) / rng.choice([1, 1e3, 1e9], 3000)


@pytest.mark.parametrize(
    ("ours", "theirs", "points", "tolerance"),
    [
        (exp, np.exp, POWERS, 1e-15),
        # Taking one from exp(x) enlarges its error by up to 3.5 times.
        (expm1, np.expm1, np.r_[POWERS, np.linspace(-1, 1, 1001)], 3.5e-15),
        (log, np.log, np.exp(POWERS), 1e-15),
        (erfcx, special.erfcx, np.abs(POWERS), 1e-14),
    ],
)
def test_they_agree_to_the_last_digits(ours, theirs, points, tolerance):
    np.testing.assert_allclose([ours(x) for x in points], theirs(points), rtol=tolerance)


def test_an_overflow_or_a_nan_is_never_turned_into_a_number():
    np.testing.assert_array_equal(
        [exp(x) for x in (710.0, np.inf, -800.0, -np.inf, 0.0, np.nan)], [np.inf, np.inf, 0, 0, 1, np.nan]
    )
    np.testing.assert_array_equal([log(x) for x in (np.inf, -1.0, np.nan, 1.0)], [np.inf, np.nan, np.nan, 0])
