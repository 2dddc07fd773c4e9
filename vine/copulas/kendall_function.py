"""Kendall's function K(t) = P(C(U, V) ≤ t) of any pair copula."""

import numpy as np

from vine.arrays import Floats, Ints
from vine.copulas.family import Archimedean
from vine.copulas.numerics import solve_increasing, unit_rule
from vine.copulas.probability import Probability
from vine.copulas.rotation import Rotated, limits_allowed


@limits_allowed
def kendall_function(copula: Rotated, t: Probability) -> Floats:
    """Give K at a flat array: t − φ(t)/φ′(t) if there is a generator, or else to about 1e-5."""
    if isinstance(copula.family, Archimedean) and copula.rotation == 0:
        return t.value - copula.family.generator_ratio(t, *copula.parameters)
    # K(t) = t + ∫ h1(u, v) du from t to 1, along the level curve C(u, v) = t.
    nodes, weights = unit_rule(8)
    used = weights > 1e-7
    level = np.repeat(t.value, used.sum())
    u = Probability.of((t.value[:, None] + t.complement[:, None] * nodes.value[used]).ravel())

    def miss_and_slope(v: Floats, places: Ints) -> tuple[Floats, Floats]:
        point = u[places], Probability.of(v)
        return copula.cdf(*point) - level[places], copula.h2(*point).value

    # The Fréchet bounds bracket the curve, and independence is a start between them.
    highest = np.minimum(level + u.complement, 1)
    start = np.clip(level / u.value, level, highest)
    curve = solve_increasing(miss_and_slope, start, level, highest, tolerance=1e-7)
    below = copula.h1(u, Probability.of(curve)).value.reshape(len(t.value), used.sum())
    share: Floats = (below * weights[used]).sum(axis=1) / weights[used].sum()
    return t.value + t.complement * share
