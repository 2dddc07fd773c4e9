"""The empirical distribution function of a pair at its own points, in O(N log N)."""

import numpy as np

from vine.arrays import Floats, Ints


def points_below(x: Floats, y: Floats) -> Ints:
    """Count, for each point, the other points that are no larger in either coordinate.

    >>> points_below(np.array([1.0, 2.0, 2.0, 3.0]), np.array([2.0, 3.0, 3.0, 1.0])).tolist()
    [0, 2, 2, 0]
    """
    order = np.lexsort((y, x))
    x, y = x[order], y[order]
    ranks = np.empty(len(y), dtype=np.intp)
    ranks[np.argsort(y, kind="stable")] = np.arange(len(y))
    earlier = _earlier_and_smaller(ranks)

    # Among identical points only the last has seen all the others, so they share its count.
    is_last = np.append((x[1:] != x[:-1]) | (y[1:] != y[:-1]), True)
    group = np.cumsum(is_last) - is_last
    counts = np.empty_like(earlier)
    counts[order] = earlier[is_last][group]
    return counts


def _earlier_and_smaller(permutation: Ints) -> Ints:
    """Count the smaller values before each value of a permutation of 0 … N − 1.

    This is a radix sort from the highest bit down. At each bit the values that agree in all
    higher bits form a block, still in their first order, and a value whose bit is set exceeds
    those before it in its block whose bit is not.
    """
    values = permutation
    counts = np.zeros_like(values)
    places = np.arange(len(values))
    for bit in reversed(range(len(values).bit_length())):
        is_set = (values >> bit) & 1
        block_start = values >> (bit + 1) << (bit + 1)
        # Every earlier block is full, so exactly half of its values have the bit set.
        set_before = np.cumsum(is_set) - is_set - (block_start >> 1)
        unset_before = places - block_start - set_before
        target = block_start + np.where(is_set, (1 << bit) + set_before, unset_before)
        source = np.empty_like(places)
        source[target] = places
        values, counts = values[source], (counts + is_set * unset_before)[source]
    return counts[permutation]
