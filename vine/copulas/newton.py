"""Newton's method for many small maximisations at once, each within a box.

Every row is a problem of its own and takes its own steps, so a result does not depend on which
other rows share the block.
"""

from collections.abc import Callable
from functools import cache
from itertools import combinations
from typing import TypeAlias

import numpy as np

from vine.arrays import Bools, Floats, Ints

# Takes points indexed by probe, row and coordinate, and the rows' numbers. Gives probe by row.
Objective: TypeAlias = Callable[[Floats, Ints], Floats]

_PROBE = 1e-4
_FIRST_RADIUS = 0.5
_MAX_STEPS = 60


def maximise(
    objective: Objective, start: Floats, low: Floats, high: Floats, tolerance: float
) -> tuple[Floats, Floats]:
    """Give each row's best point and its value.

    A row stops once Newton's step promises less than `tolerance`. That last step is still
    taken, which leaves an error far below the tolerance.
    """
    x = start.clip(low, high)
    rows = np.arange(len(x))
    value, gradient, hessian = _derivatives(objective, x, rows, low, high)
    radius = np.full(len(x), _FIRST_RADIUS)
    proposal = x.copy()
    for _ in range(_MAX_STEPS):
        step, promise = _newton_step(x[rows], gradient[rows], hessian[rows], low, high)
        proposal[rows] = _cut_short(x[rows], step, radius[rows], low, high)
        rows = rows[(promise > tolerance) & (radius[rows] > 1e-9)]
        if not len(rows):
            break
        found = _derivatives(objective, proposal[rows], rows, low, high)
        better = found[0] > value[rows]
        length = np.abs(proposal[rows] - x[rows]).max(axis=1)
        radius[rows] = np.where(better, np.maximum(radius[rows], 2 * length), length / 4)
        moved = rows[better]
        x[moved] = proposal[moved]
        value[moved], gradient[moved], hessian[moved] = (each[better] for each in found)
    rows = np.flatnonzero((proposal != x).any(axis=1))
    last = objective(proposal[None, rows], rows)[0] if len(rows) else np.empty(0)
    better = last > value[rows]
    x[rows[better]], value[rows[better]] = proposal[rows[better]], last[better]
    return x, value


def _derivatives(
    objective: Objective, x: Floats, rows: Ints, low: Floats, high: Floats
) -> tuple[Floats, Floats, Floats]:
    """Give value, gradient and Hessian, from probes that all lie towards the box's middle."""
    offsets, for_gradient, for_hessian = _stencil(x.shape[1])
    probe = np.where(x < (low + high) / 2, _PROBE, -_PROBE)
    values = objective(x + offsets[:, None, :] * probe, rows)
    if np.isfinite(values).all():
        rises = values - values[0]
    else:
        with np.errstate(invalid="ignore"):
            rises = np.where(np.isfinite(values).all(axis=0), values - values[0], 0)
    gradient = (rises[:, :, None] * for_gradient[:, None]).sum(axis=0) / probe
    hessian = (rises[:, :, None, None] * for_hessian[:, None]).sum(axis=0)
    return values[0].copy(), gradient, hessian / (probe[:, :, None] * probe[:, None, :])


@cache
def _stencil(size: int) -> tuple[Floats, Floats, Floats]:
    """Give the probes, and their weights in the gradient and Hessian of a fitted parabola."""
    unit = np.eye(size)
    pairs = list(combinations(range(size), 2))
    offsets = np.array([np.zeros(size), *unit, *(2 * unit), *(unit[i] + unit[j] for i, j in pairs)])
    for_gradient, for_hessian = np.zeros((len(offsets), size)), np.zeros((len(offsets), size, size))
    for i in range(size):
        for_gradient[[1 + i, 1 + size + i], i] = 2, -0.5
        for_hessian[[1 + i, 1 + size + i], i, i] = -2, 1
    for place, (i, j) in enumerate(pairs, 1 + 2 * size):
        for_hessian[[1 + i, 1 + j, place], i, j] = -1, -1, 1
        for_hessian[:, j, i] = for_hessian[:, i, j]
    return offsets, for_gradient, for_hessian


def _newton_step(
    x: Floats, gradient: Floats, hessian: Floats, low: Floats, high: Floats
) -> tuple[Floats, Floats]:
    """Give the step and the gain it promises, holding coordinates that press on the box."""
    at_low, at_high = x <= low, x >= high
    held = (at_low & (gradient <= 0)) | (at_high & (gradient >= 0))
    step = _ascent(gradient, hessian, held)
    leaving = (at_low & (step < 0)) | (at_high & (step > 0))
    if leaving.any():
        step = _ascent(gradient, hessian, held | leaving)
    return step, (gradient * step).sum(axis=1) / 2


def _ascent(gradient: Floats, hessian: Floats, held: Bools) -> Floats:
    """Solve for the step, with every curvature taken as downward so that it leads uphill."""
    gradient = np.where(held, 0, gradient)
    if gradient.shape[1] == 1:
        return gradient / np.maximum(np.abs(hessian[:, 0]), 1e-3)
    curvatures, axes = np.linalg.eigh(np.where(held[:, :, None] | held[:, None, :], 0, hessian))
    along = (axes * gradient[:, :, None]).sum(axis=1) / np.maximum(np.abs(curvatures), 1e-3)
    return np.where(held, 0, (axes * along[:, None, :]).sum(axis=2))


def _cut_short(x: Floats, step: Floats, radius: Floats, low: Floats, high: Floats) -> Floats:
    """Follow the step as far as the trust radius and the box allow."""
    room = np.minimum(np.where(step > 0, high - x, x - low), radius[:, None])
    needed = np.abs(step)
    share = np.where(needed > room, room / np.maximum(needed, 1e-300), 1).min(axis=1, keepdims=True)
    # The slight overshoot lands a coordinate on its bound rather than a rounding short of it.
    end: Floats = (x + step * share * (1 + 1e-9)).clip(low, high)
    return end
