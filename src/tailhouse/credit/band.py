"""CAT's band: its range over the parameters that the quotes cannot tell apart."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tailhouse.credit.average_firm import AverageFirm, curve_beliefs
from tailhouse.credit.catastrophe import HORIZONS, THRESHOLDS, Pool, cat_surface
from tailhouse.credit.firms import Firm
from tailhouse.credit.identification import Alternative
from tailhouse.credit.matching import match_five_year, with_stand_ins
from tailhouse.credit.regimes import Beliefs
from tailhouse.numerics.arrays import Floats


class QuotedPool(NamedTuple):
    """The same firms on one or more days, with their estimates and their quotes."""

    average: AverageFirm
    firms: Firm
    """An array in each field, with NaN for a firm that has no estimates."""
    average_curves: Floats
    """Days by the average firm's survival at the four tenors."""
    five_year: Floats
    """Days by each firm's five-year survival."""

    def pool(self, extreme_place: float = 0.5) -> Pool:
        """The model that prices these quotes."""
        beliefs = curve_beliefs(self.average, self.average_curves, extreme_place).beliefs
        columns = Beliefs(*np.array(beliefs)[..., None])
        exposure, idiosyncratic = match_five_year(self.average, columns, self.firms, self.five_year)
        return Pool(self.average.regimes, beliefs, with_stand_ins(self.average, self.firms), idiosyncratic, exposure)

    def around(self, other: AverageFirm) -> "QuotedPool":
        """Each estimated firm moves with the average firm, which is far quicker than estimating it again."""
        normal, moderate, extreme = map(np.asarray, self.firms[:3])
        size = extreme / self.average.extreme_intensity
        moved = Firm(
            np.maximum(normal + other.normal_intensity - self.average.normal_intensity, 0),
            np.maximum(moderate + size * (other.moderate_intensity - self.average.moderate_intensity), 0),
            size * other.extreme_intensity,
            *self.firms.process,
        )
        return self._replace(average=other, firms=moved)


def cat_with_band(
    quoted: QuotedPool,
    alternatives: Sequence[Alternative],
    horizons: ArrayLike = HORIZONS,
    thresholds: ArrayLike = THRESHOLDS,
) -> tuple[Floats, Floats, Floats]:
    """CAT, and its least and greatest value over the estimate and its alternatives: days by horizons by thresholds."""
    pools = [quoted.pool(), *(quoted.around(other).pool(place) for other, place in alternatives)]
    surfaces = np.array([cat_surface(pool, horizons, thresholds) for pool in pools])
    return surfaces[0], surfaces.min(axis=0), surfaces.max(axis=0)
