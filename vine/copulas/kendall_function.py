"""Kendall's function K(t) = P(C(U, V) ≤ t) of any pair copula."""

import numpy as np

from vine.arrays import Floats, Ints
from vine.copulas.family import Archimedean
from vine.copulas.numerics import solve_increasing, unit_rule
from vine.copulas.probability import Probability
from vine.copulas.rotation import Rotated, limits_allowed


@limits_allowed
def kendall_function(copula: Rotated, t: Probability) -> Floats:
    """Give K at a flat array: t − φ(t)/φ′(t) if there is a generator, or else by quadrature."""
    if isinstance(copula.family, Archimedean) and copula.rotation == 0:
        return t.value - copula.family.generator_ratio(t, *copula.parameters)
    share, doubt = _share_below_level_curve(copula, t, steps=8)
    # The integrand is nearly a step where the curve crosses a ridge of the density, as Tawn's.
    if (again := doubt > 2e-4).any():
        share[again], _ = _share_below_level_curve(copula, t[again], steps=128)
    return t.value + t.complement * share


def _share_below_level_curve(copula: Rotated, t: Probability, steps: int) -> tuple[Floats, Floats]:
    """Average h1 along C(u, v) = t, and say how much that changes with every other node."""
    nodes, weights = unit_rule(steps)
    places, weights = nodes.value[weights > 1e-8], weights[weights > 1e-8]
    level = np.repeat(t.value, len(places))
    u = Probability.of((t.value[:, None] + t.complement[:, None] * places).ravel())

    def miss_and_slope(v: Floats, rows: Ints) -> tuple[Floats, Floats]:
        point = u[rows], Probability.of(v)
        return copula.cdf(*point) - level[rows], copula.h2(*point).value

    # The Fréchet bounds bracket the curve, and independence is a start between them.
    highest = np.minimum(level + u.complement, 1)
    start = np.clip(level / u.value, level, highest)
    curve = solve_increasing(miss_and_slope, start, level, highest, tolerance=1e-7)
    below = copula.h1(u, Probability.of(curve)).value.reshape(len(t.value), len(places))
    share = np.average(below, axis=1, weights=weights)
    return share, np.abs(share - np.average(below[:, ::2], axis=1, weights=weights[::2]))
