"""The count of independent defaults with unequal probabilities, mixed over scenarios, for many days at once."""

import numpy as np

from tailhouse.numerics.arrays import Floats, dot, fused, summing

# Scenarios go side by side, this many to a row. A fixed width lets the compiler use vector instructions.
WIDTH = 72
# Firms join this many at a time, which saves most of the trips to memory. The loops are written out for four.
GROUP = 4


def default_counts(own_survival: Floats, frailty_survival: Floats, weights: Floats, most: int) -> Floats:
    """Days by the probabilities of 0 to `most` defaults. A firm's survival is the product of two factors, up to one.

    `own_survival` is days by firms, and `weights` days by scenarios. `frailty_survival` is firms by scenarios, for all
    the days or for each.
    """
    # Firms that cannot default, whatever their frailty, fill the last group.
    spare, count = -own_survival.shape[1] % GROUP, most + GROUP - most % GROUP
    own = np.ascontiguousarray(np.hstack([own_survival, np.full((len(own_survival), spare), np.inf)]))
    frailty = np.array(frailty_survival, float, ndmin=3, order="C", copy=None)
    masses = np.zeros((len(own), count))
    rows, group = _aligned((GROUP + count) * WIDTH), _aligned((GROUP + 1) * WIDTH)
    _mix(own, frailty, np.ascontiguousarray(weights), rows, group, masses)
    return masses[:, : most + 1]


def _aligned(size: int) -> Floats:
    """Room that starts on a cache line of 64 bytes, so that no vector straddles two."""
    room = np.empty(size + 8)
    return room[-room.ctypes.data % 64 // 8 :][:size]


# No term is negative, so the sums may run in any order, and so in vectors.
@summing
def _mix(own: Floats, by_day: Floats, weights: Floats, rows: Floats, group: Floats, masses: Floats) -> None:
    # `rows` has GROUP rows of zeros, then a row for each count. `group` has a row for each of its own 0 to 4 defaults.
    count, last = masses.shape[1], by_day.shape[1] - 1
    for day in range(len(own)):
        frailty = by_day[day % len(by_day)]
        for first in range(0, frailty.shape[1], WIDTH):
            width = min(WIDTH, frailty.shape[1] - first)
            rows[:] = 0.0
            rows[GROUP * WIDTH : (GROUP + 1) * WIDTH] = 1.0
            for firm in range(0, len(frailty), GROUP):
                own_0, own_1, own_2, own_3 = own[day, firm], own[day, firm + 1], own[day, firm + 2], own[day, firm + 3]
                frail_0, frail_1 = frailty[firm][first:], frailty[min(firm + 1, last)][first:]
                frail_2, frail_3 = frailty[min(firm + 2, last)][first:], frailty[min(firm + 3, last)][first:]
                for at in range(width):
                    a0, a1, a2 = _pair(own_0 * frail_0[at], own_1 * frail_1[at])
                    b0, b1, b2 = _pair(own_2 * frail_2[at], own_3 * frail_3[at])
                    group[at] = a0 * b0
                    group[at + WIDTH] = a0 * b1 + a1 * b0
                    group[at + 2 * WIDTH] = a0 * b2 + a1 * b1 + a2 * b0
                    group[at + 3 * WIDTH] = a1 * b2 + a2 * b1
                    group[at + 4 * WIDTH] = a2 * b2
                for lowest in range(min(firm + GROUP, count - GROUP), -1, -GROUP):
                    _join(rows[lowest * WIDTH :], group, width)
            for defaults in range(count):
                masses[day, defaults] += dot(weights[day][first : first + width], rows[(defaults + GROUP) * WIDTH :])


@fused
def _pair(one: float, other: float) -> tuple[float, float, float]:
    """The probabilities of no, one and two defaults, from two of survival."""
    one, other = one if one < 1 else 1.0, other if other < 1 else 1.0
    return one * other, one * (1 - other) + (1 - one) * other, (1 - one) * (1 - other)


@fused
def _join(rows: Floats, group: Floats, width: int) -> None:
    """Add a group's defaults to four counts: rows 4 to 7, which draw on the four rows below them."""
    for at in range(width):
        p0, p1, p2 = group[at], group[at + WIDTH], group[at + 2 * WIDTH]
        p3, p4 = group[at + 3 * WIDTH], group[at + 4 * WIDTH]
        m0, m1, m2, m3 = rows[at], rows[at + WIDTH], rows[at + 2 * WIDTH], rows[at + 3 * WIDTH]
        m4, m5, m6, m7 = rows[at + 4 * WIDTH], rows[at + 5 * WIDTH], rows[at + 6 * WIDTH], rows[at + 7 * WIDTH]
        rows[at + 4 * WIDTH] = p0 * m4 + p1 * m3 + p2 * m2 + p3 * m1 + p4 * m0
        rows[at + 5 * WIDTH] = p0 * m5 + p1 * m4 + p2 * m3 + p3 * m2 + p4 * m1
        rows[at + 6 * WIDTH] = p0 * m6 + p1 * m5 + p2 * m4 + p3 * m3 + p4 * m2
        rows[at + 7 * WIDTH] = p0 * m7 + p1 * m6 + p2 * m5 + p3 * m4 + p4 * m3
