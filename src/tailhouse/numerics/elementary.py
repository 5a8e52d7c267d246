"""exp, log and the scaled error function in plain arithmetic, good to a few units in the last place.

A loop that calls the C library's cannot be vectorised. With these the processor takes several values at once, and the
paths of EGARCH and APARCH run about three times as fast. For one value at a time they are slower.
"""

import math
from decimal import Decimal

import numpy as np
from numpy.polynomial import chebyshev
from scipy import special

from tailhouse.numerics.arrays import Floats, fused

# log 2 in two parts, the first so short that its product with an exponent is exact.
_LOG_2_HIGH = round(math.log(2) * 2**32) / 2**32
_LOG_2_LOW = float(Decimal(2).ln() - Decimal(_LOG_2_HIGH))
_BIAS, _FRACTION_BITS = np.uint64(1023), np.uint64(52)
# Adding this rounds a double to a whole number, which then stands in its lowest bits.
_ROUNDER = 1.5 * 2**52
_BITS_OF_ROUNDER, _BITS_OF_ONE, _BITS_OF_ROOT_HALF = np.array([_ROUNDER, 1, math.sqrt(0.5)]).view(np.uint64)
_EXP_SERIES = tuple(1 / math.factorial(order) for order in range(1, 13))
_LOG_SERIES = tuple(2 / order for order in range(1, 25, 2))

ERFCX_CENTRE, ERFCX_DEGREE = 4.0, 22


@fused
def _series(c: tuple[float, ...], x: float) -> float:
    """Twelve terms by Estrin's scheme, whose steps do not wait for one another as Horner's do."""
    square = x * x
    low, middle = c[0] + c[1] * x + square * (c[2] + c[3] * x), c[4] + c[5] * x + square * (c[6] + c[7] * x)
    high = c[8] + c[9] * x + square * (c[10] + c[11] * x)
    return low + square * square * (middle + square * square * high)


@fused
def exp(x: float) -> float:
    """It overflows from 709.44, a little before the C library's, and has no subnormal results."""
    x = 709.7 if x > 709.7 else -709.0 if x < -709.0 else x
    shifted = x * (1 / math.log(2)) + _ROUNDER
    exponent = shifted - _ROUNDER
    rest = x - exponent * _LOG_2_HIGH - exponent * _LOG_2_LOW
    total = 1 + rest * _series(_EXP_SERIES, rest)
    return total * np.uint64((np.float64(shifted).view(np.uint64) + _BIAS) << _FRACTION_BITS).view(np.float64)


@fused
def expm1(x: float) -> float:
    """exp(x) - 1, which near zero is the series that `exp` adds to one."""
    return x * _series(_EXP_SERIES, x) if abs(x) < math.log(2) / 2 else exp(x) - 1


@fused
def log(x: float) -> float:
    """For x from the least normal double up. Below that, as at zero, it gives about -709."""
    bits = np.float64(x).view(np.uint64)
    biased = (bits + (_BITS_OF_ONE - _BITS_OF_ROOT_HALF)) >> _FRACTION_BITS
    exponent = np.uint64(biased + _BITS_OF_ROUNDER).view(np.float64) - (_ROUNDER + 1023)
    near_one = np.uint64(bits - ((biased - _BIAS) << _FRACTION_BITS)).view(np.float64)
    ratio = (near_one - 1) / (near_one + 1)
    total = _series(_LOG_SERIES, ratio * ratio)
    found = exponent * _LOG_2_HIGH + (total * ratio + exponent * _LOG_2_LOW)
    return np.nan if x < 0 else found if x < np.inf else x


def _fit_erfcx() -> Floats:
    """For x ≥ 0, (x + c)·erfcx(x) is a polynomial in (x - c)/(x + c) to within rounding."""
    ratios = chebyshev.chebpts2(400)[:-1]
    scaled = 2 * ERFCX_CENTRE / (1 - ratios) * special.erfcx(ERFCX_CENTRE * (1 + ratios) / (1 - ratios))
    fit = chebyshev.chebfit(ratios, scaled, ERFCX_DEGREE)
    # Fitting the residuals once more recovers the last digit.
    fit += chebyshev.chebfit(ratios, scaled - chebyshev.chebval(ratios, fit), ERFCX_DEGREE)
    return np.asarray(chebyshev.cheb2poly(fit), np.float64)


_ERFCX = _fit_erfcx()


@fused
def erfcx(x: float) -> float:
    """exp(x²)·erfc(x), for x from zero up."""
    inverse, total = 1 / (x + ERFCX_CENTRE), 0.0
    for power in range(ERFCX_DEGREE + 1):
        total = total * ((x - ERFCX_CENTRE) * inverse) + _ERFCX[ERFCX_DEGREE - power]
    return total * inverse
