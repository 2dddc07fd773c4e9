"""All vines on a few variables, whole or in part, ordered by which holds the edges of which."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from vine.arrays import Bools, Ints
from vine.structure.counting import all_vines
from vine.structure.edge import Edge


@dataclass(frozen=True, eq=False)
class Lattice:
    """`models` are the sets of edges that hold each edge's two parents, the smallest first.

    `holds` tells which model has which edge. Each row of `links` is a model and one that has just
    one edge more.
    """

    models: tuple[tuple[Edge, ...], ...]
    holds: Bools
    links: Ints

    def within(self, model: int) -> Bools:
        """Mark the model and all that it contains."""
        return np.asarray(~self.holds[:, ~self.holds[model]].any(axis=1))

    def beyond(self, model: int) -> Bools:
        """Mark the model and all that contain it."""
        return np.asarray(self.holds[:, self.holds[model]].all(axis=1))

    def extremes(self, among: Bools, largest: bool) -> Ints:
        """Give the largest, or the smallest, of some models that leave no gap between them."""
        inner = self.links[among[self.links].all(axis=1), 0 if largest else 1]
        return np.setdiff1d(np.flatnonzero(among), inner)


@cache
def lattice_of(size: int) -> Lattice:
    """Take the complete vines apart, one edge without children at a time.

    >>> [len(lattice_of(size).models) for size in (3, 4)]
    [10, 134]
    """
    level = {frozenset(vine.edges) for vine in all_vines(list(map(str, range(size))))}
    found, links = set(level), []
    edges = sorted(frozenset().union(*level), key=_reading_order)
    children = {edge: {each for each in edges if edge.node in each.ends} for edge in edges}
    while level:
        steps = [(m - {edge}, m) for m in level for edge in m if children[edge].isdisjoint(m)]
        links += steps
        level = {smaller for smaller, _ in steps}
        found |= level
    rank = {edge: place for place, edge in enumerate(edges)}
    models = sorted(found, key=lambda model: (len(model), sorted(map(rank.__getitem__, model))))
    number = {model: place for place, model in enumerate(models)}
    return Lattice(
        tuple(tuple(sorted(model, key=rank.__getitem__)) for model in models),
        np.array([[edge in model for edge in edges] for model in models]),
        np.array(sorted((number[smaller], number[larger]) for smaller, larger in links)),
    )


def _reading_order(edge: Edge) -> tuple[int, int, int, list[int]]:
    return edge.tree, edge.first, edge.second, sorted(edge.given)
