"""From Kendall's tau to a family's parameters."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from vine.arrays import Floats, Ints
from vine.copulas.family import Family
from vine.copulas.numerics import solve_increasing
from vine.copulas.rotation import limits_allowed

_STRONGEST = 0.995
_TABLE_POINTS = 41


@limits_allowed
def solve_for_tau(
    family: Family,
    tau: Floats,
    parameters: Sequence[Floats | float],
    unknown: int = 0,
    within: tuple[float, float] | None = None,
    scan: int = 7,
) -> Floats:
    """Give the value of one parameter with which the others reach each tau, or come nearest.

    The entry of `parameters` at the place `unknown` is ignored.
    """
    parameter = family.parameters[unknown]
    ends = np.array(within or parameter.search, dtype=float)
    low, high = parameter.scale.forward(ends)
    columns = [np.broadcast_to(np.asarray(value, dtype=float), tau.shape) for value in parameters]

    def tau_at(place: Floats, rows: Ints) -> Floats:
        values = [column[rows] for column in columns]
        values[unknown] = parameter.scale.backward(place).clip(*ends)
        return family.tau(*values)

    # Tau need not be monotone: BB7's dips at first. So scan, and take the last crossing.
    grid = np.linspace(low, high, scan)
    rows = np.repeat(np.arange(len(tau)), scan)
    misses = tau_at(np.tile(grid, len(tau)), rows).reshape(-1, scan) - tau[:, None]
    crossings = misses[:, :-1] * misses[:, 1:] < 0
    on_grid = np.array([ends[0], *parameter.scale.backward(grid[1:-1]), ends[1]])
    result: Floats = on_grid[np.abs(misses).argmin(axis=1)]
    inside = np.flatnonzero(crossings.any(axis=1))
    cell = scan - 2 - crossings[inside, ::-1].argmax(axis=1)
    before, after = misses[inside, cell], misses[inside, cell + 1]

    def miss_and_slope(place: Floats, open_places: Ints) -> tuple[Floats, Floats]:
        rows, direction = inside[open_places], np.sign(after[open_places])
        step = np.where(place < (low + high) / 2, 1e-6, -1e-6)
        here = tau_at(place, rows)
        return direction * (here - tau[rows]), direction * (
            tau_at(place + step, rows) - here
        ) / step

    if len(inside):
        start = grid[cell] + (grid[1] - grid[0]) * before / (before - after)
        root = solve_increasing(miss_and_slope, start, grid[cell], grid[cell + 1])
        result[inside] = parameter.scale.backward(root).clip(*ends)
    return result


@lru_cache(maxsize=256)
@limits_allowed
def tau_range(family: Family) -> tuple[float, float]:
    """Give the weakest and the strongest tau that a fit of the unrotated family can reach."""
    if (own := family.own_tau_range()) is not None:
        return own
    corners = np.meshgrid(*(np.array(each.search, dtype=float) for each in family.parameters))
    taus = family.tau(*corners)
    return float(taus.min()), float(taus.max())


def typical_shapes(family: Family, tau: Floats) -> list[list[Floats]]:
    """Give the family's `shapes` for each tau, held within the range that a fit searches."""
    low, high = tau_range(family)
    held = tau.clip(max(low, -_STRONGEST), min(high, _STRONGEST))
    return [
        [
            np.broadcast_to(value, tau.shape).clip(*parameter.search)
            for value, parameter in zip(shape, family.parameters[1:], strict=True)
        ]
        for shape in family.shapes(held)
    ]


def starting_values(family: Family, tau: Floats) -> Floats:
    """Give parameters with about this tau, indexed by shape, by tau and by parameter."""
    if (own := family.own_starts(tau)) is not None:
        return own
    grid, places = _start_table(family)
    first = family.parameters[0]
    on_grid = np.arctanh(tau.clip(-_STRONGEST, _STRONGEST))
    starts = [
        [first.scale.backward(np.interp(on_grid, grid, row)), *shape]
        for row, shape in zip(places, typical_shapes(family, tau), strict=True)
    ]
    return np.array(starts).transpose(0, 2, 1)


@lru_cache(maxsize=256)
def _start_table(family: Family) -> tuple[Floats, list[Floats]]:
    """Solve for the first parameter once, on a grid of taus, for each typical shape."""
    low, high = np.arctanh(np.clip(tau_range(family), -_STRONGEST, _STRONGEST))
    grid = np.linspace(low, high, _TABLE_POINTS)
    taus = np.tanh(grid)
    solved = (solve_for_tau(family, taus, [0.0, *shape]) for shape in typical_shapes(family, taus))
    return grid, [family.parameters[0].scale.forward(values) for values in solved]
