"""The compiled loops behind least squares and the probit. Months are the inner loop, so several run at once."""

import math
from functools import partial

import numpy as np

from tailhouse.numerics import arrays
from tailhouse.numerics.arrays import Booleans, Floats, Integers, summing
from tailhouse.numerics.elementary import erfcx, exp

# A column is redundant when the columns before it leave less than this share of its length unexplained.
RANK_TOLERANCE = 1e-9
MAX_STEPS = 25
STEP_TOLERANCE = 1e-9
STATUSES = np.array(["ok", "short_sample", "collinear", "exact_fit", "not_converged"], object)
OK, SHORT_SAMPLE, COLLINEAR, EXACT_FIT, NOT_CONVERGED = range(5)

# A loop that only other loops call compiles sooner without an entry from Python. It must be inlined: a call would reach
# one copy of it just after compiling and another from the cache, and the two add up in different orders.
inner = partial(summing, no_cpython_wrapper=True, forceinline=True)


@inner
def dot(left: Floats, right: Floats) -> float:
    """Compiled once, since a copy at each of its many calls would double the time to compile."""
    return arrays.dot(left, right)


@inner
def factorise(
    target: Floats, regressors: Floats, least: int, is_used: Booleans, places: Integers, basis: Floats, triangle: Floats
) -> tuple[int, int]:
    """Gram-Schmidt on the constant, the regressors and the target, over the months that have them all.

    The last row of `basis` is left as the residuals, and `places` lists the months. Gives their number and a status.
    """
    width = len(basis) - 1
    for month in range(len(target)):
        is_used[month] = abs(target[month]) < np.inf
    for series in regressors:
        for month in range(len(target)):
            is_used[month] &= abs(series[month]) < np.inf
    count = 0
    for month in range(len(target)):
        if is_used[month]:
            places[count] = month
            count += 1
    if count < least:
        return count, SHORT_SAMPLE
    for term in range(width + 1):
        column = basis[term, :count]
        series = regressors[term - 1] if 0 < term < width else target
        for row in range(count):
            column[row] = series[np.uint64(places[row])] if term else 1.0
        length = math.sqrt(dot(column, column))
        for earlier in range(term):
            other = basis[earlier]
            triangle[earlier, term] = overlap = dot(column, other)
            for row in range(count):
                column[row] -= overlap * other[row]
        triangle[term, term] = remainder = math.sqrt(dot(column, column))
        if remainder <= RANK_TOLERANCE * length:
            return count, COLLINEAR if term < width else EXACT_FIT
        if term < width:
            scale = 1 / remainder
            for row in range(count):
                column[row] *= scale
    return count, OK


@inner
def invert(triangle: Floats, inverse: Floats) -> None:
    """The inverse of the upper triangle's leading block."""
    for column in range(len(inverse)):
        for row in range(len(inverse) - 1, -1, -1):
            total = 1.0 if row == column else 0.0
            for later in range(row + 1, column + 1):
                total -= triangle[row, later] * inverse[later, column]
            inverse[row, column] = total / triangle[row, row]


@inner
def bartlett_sum(basis: Floats, errors: Floats, months: Integers, lags: int, sums: Floats, result: Floats) -> None:
    """The cross products of the scores, basis times errors, weighted by 1 - months apart / (lags + 1).

    Two rows d apart share lags + 1 - d moving windows, so one product of moving sums does the work of every lag.
    """
    span = months[-1] - months[0] + lags + 1
    scores = sums[-1]
    for month in range(span + lags + 1):
        scores[month] = 0.0
    entering = scores[lags + 1 :]
    for term in range(len(result)):
        column, moving, total = basis[term], sums[term, :span], 0.0
        for row in range(len(errors)):
            entering[np.uint64(months[row] - months[0])] = column[row] * errors[row]
        for month in range(span):
            moving[month] = entering[month] - scores[month]
        for month in range(span):
            total += moving[month]
            moving[month] = total
        for earlier in range(term + 1):
            result[term, earlier] = result[earlier, term] = dot(moving, sums[earlier]) / (lags + 1)


@inner
def least_squares(
    basis: Floats, count: int, triangle: Floats, estimates: Floats, bread: Floats, errors: Floats
) -> float:
    """Finish a factorised regression, and give its R²."""
    width, explained = len(estimates), 0.0
    invert(triangle, bread)
    for term in range(width):
        estimates[term] = 0.0
        for later in range(term, width):
            estimates[term] += bread[term, later] * triangle[later, width]
        explained += triangle[term, width] ** 2 if term else 0.0
    for row in range(count):
        errors[row] = basis[width, row]
    return explained / (explained + triangle[width, width] ** 2)


@inner
def probit(
    basis: Floats, signs: Floats, triangle: Floats, estimates: Floats, bread: Floats, errors: Floats, misses: Floats
) -> float:
    """Newton's method on a factorised design, where `signs` is 1 for an event and -1 for none. Gives McFadden's R².

    If the search fails it gives NaN, and `estimates` holds its last step.
    """
    width, count = len(estimates), len(signs)
    work, small = np.zeros((3, count)), np.zeros((3, width))
    index, weights, weighted, point, step, half = work[0], work[1], work[2], small[0], small[1], small[2]
    factor, inverse, has_converged = np.zeros((width, width)), np.zeros((width, width)), False
    for _ in range(MAX_STEPS):
        for row in range(count):
            margin = signs[row] * index[row]
            scaled, bell = erfcx(abs(margin) * math.sqrt(0.5)) / 2, exp(-0.5 * margin**2)
            hit = 1 - bell * scaled if margin > 0 else bell * scaled
            mills = (bell if margin > 0 else 1.0) / (math.sqrt(2 * math.pi) * (hit if margin > 0 else scaled))
            errors[row], weights[row], misses[row] = signs[row] * mills, mills * (mills + margin), hit
        # The information matrix goes straight into its Cholesky factor.
        smallest = np.inf
        for term in range(width):
            for row in range(count):
                weighted[row] = weights[row] * basis[term, row]
            for later in range(term, width):
                total = dot(weighted, basis[later])
                for earlier in range(term):
                    total -= factor[earlier, term] * factor[earlier, later]
                smallest = min(smallest, total) if later == term else smallest
                factor[term, later] = math.sqrt(abs(total)) if later == term else total / factor[term, term]
        if not smallest * count > STEP_TOLERANCE:
            break
        invert(factor, inverse)
        for term in range(width):
            step[term], half[term] = dot(errors[:count], basis[term]), 0.0
            for earlier in range(term + 1):
                half[term] += inverse[earlier, term] * step[earlier]
        for term in range(width):
            step[term] = dot(inverse[term], half)
            point[term] += step[term]
            for row in range(count):
                index[row] += step[term] * basis[term, row]
        has_converged = dot(step, step) < count * STEP_TOLERANCE**2
        if has_converged:
            break

    invert(triangle, factor)
    for term in range(width):
        estimates[term] = dot(factor[term], point if has_converged else step)
        for other in range(width):
            bread[term, other] = 0.0
            for middle in range(width):
                bread[term, other] += factor[term, middle] * dot(inverse[middle], inverse[other])
    if not has_converged:
        return np.nan
    likelihood, share = 0.0, 0.0
    for row in range(count):
        likelihood += math.log(misses[row]) / count
        share += (signs[row] > 0) / count
        misses[row] = signs[row] * (1 - misses[row])
    return 1 - likelihood / (share * math.log(share) + (1 - share) * math.log(1 - share))


@summing
def fit_each(
    targets: Floats,
    regressors: Floats,
    calendar: Integers,
    lags: Integers,
    least: Integers,
    most_lags: int,
    is_probit: bool,
    estimates: Floats,
    breads: Floats,
    meats: Floats,
    r_squared: Floats,
    residuals: Floats,
    influences: Floats,
    is_used: Booleans,
    codes: Integers,
) -> None:
    """Fill the arrays from `estimates` on. A covariance is bread × meat × bread'."""
    width, length = estimates.shape[1], len(calendar)
    basis, triangle, work = np.zeros((width + 1, length)), np.zeros((width + 1, width + 1)), np.zeros((4, length))
    errors, signs, misses, pulls = work[0], work[1], work[2], work[3]
    places, months = calendar.copy(), calendar.copy()
    sums = np.zeros((width + 1, calendar[-1] - calendar[0] + 2 * most_lags + 2))
    for one in range(len(targets)):
        design = regressors[one % len(regressors)]
        count, codes[one] = factorise(targets[one], design, least[one], is_used[one], places, basis, triangle)
        if codes[one] != OK:
            continue
        for row in range(count):
            months[row], signs[row], pulls[row] = calendar[places[row]], 2 * targets[one, places[row]] - 1, 0.0
        if is_probit:
            r_squared[one] = probit(basis, signs[:count], triangle, estimates[one], breads[one], errors, misses)
        else:
            r_squared[one] = least_squares(basis, count, triangle, estimates[one], breads[one], errors)
        if math.isnan(r_squared[one]):
            codes[one] = NOT_CONVERGED
            continue
        bartlett_sum(basis, errors[:count], months[:count], lags[one], sums, meats[one])
        for term in range(width):
            weight = breads[one, min(1, width - 1), term]
            for row in range(count):
                pulls[row] += weight * basis[term, row]
        for row in range(count):
            residuals[one, places[row]] = misses[row] if is_probit else errors[row]
            influences[one, places[row]] = pulls[row] * errors[row]
