"""The walks through a vine's edges: up the trees to evaluate it, and along chains to draw."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import TypeAlias

import numpy as np

from vine.arrays import Floats
from vine.copulas.probability import Probability
from vine.copulas.rotation import Rotated
from vine.structure.edge import Edge

# F(variable | given)
Conditional: TypeAlias = tuple[int, frozenset[int]]


def inputs_of(edge: Edge) -> tuple[Conditional, Conditional]:
    """Give the two conditional distributions that an edge's copula joins."""
    return (edge.first, edge.given), (edge.second, edge.given)


def outputs_of(edge: Edge) -> tuple[Conditional, Conditional]:
    """Give what the edge's h2 and h1 make of them: each variable given the other too."""
    return (edge.first, edge.given | {edge.second}), (edge.second, edge.given | {edge.first})


class Ascent:
    """Sends data up the trees, computing only the conditionals that are used or `wanted`."""

    def __init__(
        self, copulas: Mapping[Edge, Rotated], wanted: Collection[Conditional] = ()
    ) -> None:
        self._copulas, self._wanted = copulas, wanted
        self._uses = Counter([*wanted, *(key for edge in copulas for key in inputs_of(edge))])

    def walk(self, u: Floats) -> tuple[Floats, list[Probability]]:
        """Give the log-density if nothing else is wanted, and the wanted conditionals."""
        known = _Store(self._uses)
        for variable, column in enumerate(np.ascontiguousarray(u.T)):
            known[variable, frozenset()] = Probability.of(column)
        logpdf = np.zeros(len(u))
        for edge, copula in self._copulas.items():
            first, second = map(known.use, inputs_of(edge))
            if not self._wanted:
                logpdf += copula.logpdf(first, second)
            for key, h in zip(outputs_of(edge), (copula.h2, copula.h1), strict=True):
                if key in self._uses:
                    known[key] = h(first, second)
        return logpdf, [known.use(key) for key in self._wanted]


class Drawing:
    """Draws one variable after another, each by inverting the h-functions of its chain."""

    def __init__(
        self,
        copulas: Mapping[Edge, Rotated],
        order: Sequence[int],
        chains: Sequence[Sequence[Edge]],
    ) -> None:
        self._chains = {
            variable: list(_facing(variable, chain, copulas))
            for variable, chain in zip(order, chains, strict=True)
        }
        edges = (edge for chain in self._chains.values() for edge, _ in chain)
        self._uses = Counter(inputs_of(edge)[0] for edge in edges)

    def walk(self, w: Floats, fixed: Collection[int] = ()) -> Floats:
        """Turn independent uniforms into a sample. The `fixed` columns are a sample already."""
        known = _Store(self._uses)
        u = np.empty_like(w)
        for variable, chain in self._chains.items():
            partners = [known.use(inputs_of(edge)[0]) for edge, _ in chain]
            start = Probability.of(np.ascontiguousarray(w[:, variable]))
            levels = _levels(start, [copula for _, copula in chain], partners, variable in fixed)
            u[:, variable] = levels[0].interior()
            known[variable, frozenset()] = levels[0]
            for tree, (edge, copula) in enumerate(chain):
                of_partner, of_variable = outputs_of(edge)
                known[of_variable] = levels[tree + 1]
                if of_partner in self._uses:
                    known[of_partner] = copula.h2(partners[tree], levels[tree])
        return u


def _facing(
    variable: int, chain: Sequence[Edge], copulas: Mapping[Edge, Rotated]
) -> Iterator[tuple[Edge, Rotated]]:
    """Yield a chain's edges, turned so that the variable is their second."""
    for edge in chain:
        copula = copulas[edge]
        yield (edge, copula) if edge.second == variable else (edge.swapped(), copula.swapped())


def _levels(
    start: Probability, copulas: Sequence[Rotated], partners: Sequence[Probability], upward: bool
) -> list[Probability]:
    """Give a variable given none, one, two … of its partners, from the first or the last."""
    levels, links = [start], list(zip(copulas, partners, strict=True))
    for copula, partner in links if upward else reversed(links):
        levels.append((copula.h1 if upward else copula.h1_inverse)(partner, levels[-1]))
    return levels if upward else levels[::-1]


class _Store:
    """Holds each conditional until its last use, so that memory stays small."""

    def __init__(self, uses: Counter[Conditional]) -> None:
        self._uses = dict(uses)
        self._values: dict[Conditional, Probability] = {}

    def __setitem__(self, key: Conditional, value: Probability) -> None:
        if key in self._uses:
            self._values[key] = value

    def use(self, key: Conditional) -> Probability:
        self._uses[key] -= 1
        return self._values[key] if self._uses[key] else self._values.pop(key)
