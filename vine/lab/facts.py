"""The numbers and curves that describe one pair copula. They depend on nobody's data."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from vine.arrays import Floats
from vine.copulas.family import Archimedean, TailDependence
from vine.copulas.frechet import Frechet, frechet_kendall_function
from vine.copulas.pair import PairCopula
from vine.copulas.probability import Probability
from vine.copulas.rotation import limits_allowed

_KENDALL_ROOTS = np.array([0, 0.03, 0.08, 0.16, 0.27, 0.4, 0.55, 0.7, 0.85, 1])


@dataclass(frozen=True)
class Measures:
    """A copula's dependence in numbers."""

    tau: float
    rho: float
    tails: TailDependence


@lru_cache(maxsize=512)
def measures(copula: PairCopula) -> Measures:
    """Give tau, rho and the tail coefficients, of which the first two may take integrals."""
    return Measures(copula.tau, copula.rho, copula.tail_dependence)


def measures_table(copulas: Sequence[PairCopula], titles: Sequence[str]) -> pd.DataFrame:
    """Give the measures, a row a copula."""
    rows = [(each.tau, each.rho, *each.tails) for each in map(measures, copulas)]
    columns = ["τ", "ρ", "λL", "λU", "λ upper left", "λ lower right"]
    return pd.DataFrame(rows, pd.Index(titles, name="Copula"), columns, dtype=float)


def crowded_at_ends(points: int) -> Floats:
    """Give a grid from 0 to 1 that is finest where a copula's curves turn."""
    return np.asarray((1 - np.cos(np.linspace(0, np.pi, points))) / 2)


@limits_allowed
def generator_curve(copula: PairCopula, t: Floats) -> Floats | None:
    """Give φ(t) / φ(½), since a generator's scale means nothing. Most copulas have none."""
    family, parameters = copula.family, copula.formulas.parameters
    if isinstance(family, Frechet) and copula.parameters == (1,):
        return 2 * (1 - t)
    if not isinstance(family, Archimedean) or copula.rotation:
        return None
    log_phi = family.log_generator(Probability.of(np.append(t, 0.5)), *parameters)
    return np.asarray(np.exp(np.minimum(log_phi[:-1] - log_phi[-1], 10)))


def kendall_curve(copula: PairCopula) -> tuple[Floats, Floats]:
    """Give a grid and K on it."""
    if isinstance(copula.family, Frechet):
        t = np.linspace(0, 1, 201)
        return t, frechet_kendall_function(t, *copula.parameters)
    roots = np.linspace(0, 1, 101)
    if isinstance(copula.family, Archimedean) and not copula.rotation:
        return roots**2, copula.kendall_function(roots**2)
    from scipy.interpolate import PchipInterpolator

    # Each value takes a quadrature, and K is smooth in √t.
    known = np.concatenate([[0], copula.kendall_function(_KENDALL_ROOTS[1:-1] ** 2), [1]])
    return roots**2, PchipInterpolator(_KENDALL_ROOTS, known)(roots)


def tail_curve(copula: PairCopula, t: Floats, opposed: bool = False) -> Floats:
    """Give P(V as extreme | U beyond its t-quantile), with the limits at t = 0 and t = 1.

    With `opposed`, V's extreme is the one at the other end.
    """
    tails, inside = measures(copula).tails, t[1:-1]
    if opposed:
        mass = copula.cdf(inside, 1 - inside)
        low, high, ends = inside - mass, 1 - inside - mass, (tails.upper_left, tails.lower_right)
    else:
        mass = copula.cdf(inside, inside)
        low, high, ends = mass, 1 - 2 * inside + mass, (tails.lower, tails.upper)
    shares = np.where(inside <= 0.5, low / inside, high / (1 - inside))
    return np.concatenate([ends[:1], shares, ends[1:]])
