"""Boxes and lines in pixels, from the top left corner of a drawing."""

import numpy as np

from vine.arrays import Bools, Floats


def overlapping(centres: Floats, size: Floats, boxes: Floats, gap: float = 2.0) -> Bools:
    """Tell whether a box of this size at each centre would touch each of the boxes.

    A box is a row of x, y, width and height.
    """
    apart = np.abs(centres[:, None] - boxes[:, :2])
    touching: Bools = np.logical_and.reduce(apart < (size + boxes[:, 2:]) / 2 + gap, axis=-1)
    return touching


def pierced(starts: Floats, ends: Floats, boxes: Floats) -> Bools:
    """Tell whether each line runs through each box."""
    half, offset = (ends - starts)[:, None] / 2, boxes[:, :2] - (starts + ends)[:, None] / 2
    reach = boxes[:, 2:] / 2
    within = np.logical_and.reduce(np.abs(offset) < np.abs(half) + reach, axis=-1)
    beside = np.abs(_cross(half, offset)) >= (np.abs(half) * reach[:, ::-1]).sum(axis=-1)
    hit: Bools = within & ~beside
    return hit


def crossing(starts: Floats, ends: Floats, other_starts: Floats, other_ends: Floats) -> Bools:
    """Tell whether each line crosses each other line. Lines that share an end do not cross."""
    a, b, c, d = starts[:, None], ends[:, None], other_starts[None], other_ends[None]
    crossed: Bools = (_cross(b - a, c - a) * _cross(b - a, d - a) < -1) & (
        _cross(d - c, a - c) * _cross(d - c, b - c) < -1
    )
    return crossed


def _cross(one: Floats, other: Floats) -> Floats:
    return one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0]
