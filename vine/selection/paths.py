"""The heaviest path through all variables, which is the first tree of a D-vine."""

import numpy as np

from vine.arrays import Floats, Ints

LARGEST_EXACT = 15
_STARTS = 20


def heaviest_path(weights: Floats) -> list[int]:
    """Give the order with the largest sum of weights between neighbours.

    It is exact up to 15 variables. Beyond, it is the best of several locally improved paths.
    """
    path = _exact(weights) if len(weights) <= LARGEST_EXACT else improved_greedy(weights)
    return path if path[0] < path[-1] else path[::-1]


def _exact(weights: Floats) -> list[int]:
    """Held and Karp's recursion over (set of variables visited, last variable)."""
    size = len(weights)
    sets = np.arange(2**size)
    best = np.full((2**size, size), -np.inf)
    best[1 << np.arange(size), np.arange(size)] = 0
    for visited in range(2, size + 1):
        layer = sets[np.bitwise_count(sets) == visited]
        for last in range(size):
            ending = layer[(layer >> last) & 1 == 1]
            best[ending, last] = (best[ending ^ (1 << last)] + weights[last]).max(axis=1)
    left = 2**size - 1
    path = [int(best[left].argmax())]
    while left := left ^ (1 << path[-1]):
        path.append(int((best[left] + weights[path[-1]]).argmax()))
    return path


def improved_greedy(weights: Floats) -> list[int]:
    """Close the path to a ring through a spare node, and improve it from several starts."""
    size = len(weights)
    padded = np.pad(weights, (0, 1))
    starts = np.argsort(weights.sum(axis=1), kind="stable")[:_STARTS]
    rings = [_improved(np.array([size, *_greedy(weights, int(start))]), padded) for start in starts]
    ring = max(rings, key=lambda each: padded[each, np.roll(each, -1)].sum())
    return [int(node) for node in np.roll(ring, -int(ring.argmax()))[1:]]


def _greedy(weights: Floats, start: int) -> list[int]:
    path, is_open = [start], np.ones(len(weights), dtype=bool)
    for _ in range(len(weights) - 1):
        is_open[path[-1]] = False
        path.append(int(np.where(is_open, weights[path[-1]], -np.inf).argmax()))
    return path


def _improved(ring: Ints, weights: Floats) -> Ints:
    """Reverse a stretch (2-opt) or move a short one (Or-opt), for as long as either gains."""
    while True:
        moves = [_best_reversal(ring, weights), *(_best_shift(ring, weights, n) for n in (1, 2, 3))]
        gain, better = max(moves, key=lambda move: move[0])
        if gain < 1e-12:
            return ring
        ring = better


def _best_reversal(ring: Ints, weights: Floats) -> tuple[float, Ints]:
    after = np.roll(ring, -1)
    link = weights[ring, after]
    gains = weights[np.ix_(ring, ring)] + weights[np.ix_(after, after)] - link[:, None] - link
    gains = np.triu(gains, 2)
    i, j = divmod(int(gains.argmax()), len(ring))
    return float(gains[i, j]), np.concatenate([ring[: i + 1], ring[j:i:-1], ring[j + 1 :]])


def _best_shift(ring: Ints, weights: Floats, length: int) -> tuple[float, Ints]:
    """Take out the stretch that starts at i, and put it back after j, either way round."""
    before, after = np.roll(ring, 1), np.roll(ring, -1)
    last, beyond = np.roll(ring, 1 - length), np.roll(ring, -length)
    removal = weights[before, beyond] - weights[before, ring] - weights[last, beyond]
    forward = weights[np.ix_(ring, ring)] + weights[np.ix_(last, after)]
    backward = weights[np.ix_(last, ring)] + weights[np.ix_(ring, after)]
    gains = removal[:, None] + np.maximum(forward, backward) - weights[ring, after]
    ahead = (np.arange(len(ring)) - np.arange(len(ring))[:, None]) % len(ring)
    gains[(ahead < length) | (ahead == len(ring) - 1)] = -np.inf
    i, j = divmod(int(gains.argmax()), len(ring))
    stretch, passed, rest = np.split(np.roll(ring, -i), [length, ahead[i, j] + 1])
    stretch = stretch if forward[i, j] >= backward[i, j] else stretch[::-1]
    return float(gains[i, j]), np.concatenate([passed, stretch, rest])
