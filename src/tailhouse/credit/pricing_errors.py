"""The compiled loop that reads a firm's own intensity off its five-year quotes, and prices its other tenors with it."""

from tailhouse.numerics.arrays import Booleans, Floats, compiled
from tailhouse.numerics.elementary import exp, log


@compiled
def fill_paths_and_errors(
    level: Floats, loading: Floats, frailty: Floats, quotes: Floats, is_quoted: Booleans, paths: Floats, squares: Floats
) -> None:
    """Survival is exp(level + loading × path) × frailty. Each day's squared errors in it are added to `squares`.

    Axes run over tenors, points and days. The first tenor is the exact one, and its quotes are logarithms.
    """
    for point in range(len(paths)):
        path, square = paths[point], squares[point]
        constant, slope, factor = level[0, point], loading[0, point], frailty[0, point]
        for day in range(len(path)):
            path[day] = (quotes[0, day] - constant - log(factor[day])) / slope
        for tenor in range(1, len(quotes)):
            constant, slope, factor = level[tenor, point], loading[tenor, point], frailty[tenor, point]
            for day in range(len(path)):
                error = exp(constant + slope * path[day]) * factor[day] - quotes[tenor, day]
                square[day] += error * error if is_quoted[tenor, day] else 0.0
