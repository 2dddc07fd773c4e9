"""Fisher and Switzer's chi-plot: dependence measured around every point."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from vine.arrays import Bools, Floats, Ints
from vine.dependence.dominance import ranks_below
from vine.dependence.pairs import as_pair, highest_ranks
from vine.errors import require_choice

Tail: TypeAlias = Literal["lower", "upper"]

# Under independence about 90% of the points have |χ| below this over √N.
_CONTROL_LIMIT = 1.54


@dataclass(frozen=True, eq=False)
class ChiPlot:
    """One point (λ, χ) for each of the sample's `rows` that is not at its very edge.

    χ is the correlation of "x is at most this point's x" with "y is at most this point's y".
    |λ| is the point's distance from the medians, and λ is positive where both are on one side.
    `side` is −1 where both are below their medians, 1 where both are above, and else 0.
    """

    rows: Ints
    lambda_: Floats
    chi: Floats
    side: Ints
    bound: float

    @property
    def share_outside(self) -> float:
        """The share of points beyond the control bounds: about a tenth under independence."""
        return float(np.mean(np.abs(self.chi) > self.bound)) if len(self.chi) else 0.0


def chi_plot(x: ArrayLike, y: ArrayLike, tail: Tail | None = None) -> ChiPlot:
    """Give the chi-plot of a pair, or its part where both series are low, or both are high.

    Each point is left out of its own empirical distribution functions.
    """
    require_choice("The tail", tail, (None, "lower", "upper"))
    x, y = as_pair(x, y)
    others = len(x) - 1
    ranks_x, ranks_y = highest_ranks(x), highest_ranks(y)
    below_x, below_y, below_both = ranks_x - 1, ranks_y - 1, ranks_below(ranks_x, ranks_y)
    keep = _is_inside(below_x, others) & _is_inside(below_y, others)
    side_x, side_y = np.sign(2 * below_x - others), np.sign(2 * below_y - others)
    side = np.where(side_x == side_y, side_x, 0)
    if tail is not None:
        keep &= side == (-1 if tail == "lower" else 1)

    f, g, h = (count[keep] / others for count in (below_x, below_y, below_both))
    return ChiPlot(
        rows=np.flatnonzero(keep),
        lambda_=4 * np.sign((f - 0.5) * (g - 0.5)) * np.maximum((f - 0.5) ** 2, (g - 0.5) ** 2),
        chi=(h - f * g) / np.sqrt(f * (1 - f) * g * (1 - g)),
        side=side[keep],
        bound=_CONTROL_LIMIT / np.sqrt(len(x)),
    )


def _is_inside(below: Ints, others: int) -> Bools:
    """χ is 0/0 at the smallest and the largest value of a series."""
    return (below > 0) & (below < others)
