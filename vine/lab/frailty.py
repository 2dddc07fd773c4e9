"""A frailty's inverted distribution function on a grid that shows it, and its exact law."""

from dataclasses import dataclass

import numpy as np

from vine.arrays import Floats
from vine.copulas.pair import PairCopula
from vine.errors import InputError
from vine.models.frailties import FRAILTIES
from vine.models.laplace import Inversion, frailty_grid, invert_frailty, require_frailty

_LOG_ODDS = np.linspace(-4.5, 4.5, 15)
# On, beside and between the first jumps of a count.
_AROUND_JUMPS = np.arange(2, 23) / 4


@dataclass(frozen=True, eq=False)
class FrailtyCurves:
    """`exact` is the true law at the inverted points, and `law` is its graph. Both may be None."""

    inverted: Inversion
    exact: Floats | None
    law: tuple[Floats, Floats] | None
    is_discrete: bool

    @classmethod
    def of(cls, copula: PairCopula, terms: int) -> "FrailtyCurves":
        require_frailty(copula)
        frailty, theta = FRAILTIES.get(copula.family.name), copula.parameters[0]
        if frailty is not None and theta == frailty.independent:
            raise InputError(f"At θ = {theta:g} this is independence, whose frailty is always 1.")
        is_discrete = frailty is not None and frailty.is_discrete
        x = _AROUND_JUMPS if is_discrete else frailty_grid(copula, _LOG_ODDS)
        inverted = invert_frailty(copula, x, terms)
        if frailty is None:
            return cls(inverted, None, None, is_discrete)
        fine = np.arange(0, 6.5, 0.5) if is_discrete else np.geomspace(x[0], x[-1], 150)
        return cls(inverted, frailty.cdf(x, theta), (fine, frailty.cdf(fine, theta)), is_discrete)
