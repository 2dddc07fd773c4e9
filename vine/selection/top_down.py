"""Kurowicka's structure: from the last tree down, the weakest partial correlation first.

A node is a set of variables. Its edge is known once two of its children are, each of which lacks
one variable of the edge's pair. The proximity condition says that two children of a node share a
child, so a choice in a high tree also settles parts of the lower ones.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import TypeAlias

import numpy as np

from vine.arrays import Floats
from vine.structure.edge import Edge, Node
from vine.structure.structure import Structure

# For each node, the variables of its pair that are known so far.
Pairs: TypeAlias = defaultdict[Node, list[int]]


def top_down_structure(names: tuple[str, ...], correlations: Floats) -> Structure:
    """Give the vine whose higher trees get first pick of the small partial correlations."""
    everything = frozenset(range(len(names)))
    pairs: Pairs = defaultdict(list)
    weakness = _partials(correlations, everything)
    first, second = min(combinations(range(len(names)), 2), key=lambda pair: weakness[pair])
    _settle(pairs, everything, first)
    _settle(pairs, everything, second)
    for size in range(len(names) - 1, 1, -1):
        nodes = [node for node, pair in pairs.items() if len(node) == size and len(pair) == 1]
        partials = {node: _partials(correlations, node)[pairs[node][0]] for node in nodes}
        while nodes:
            options = ((node, partner) for node in nodes for partner in _partners(pairs, node))
            node, partner = min(options, key=lambda option: partials[option[0]][option[1]])
            _settle(pairs, node, partner)
            nodes.remove(node)
    edges = (
        Edge(min(pair), max(pair), node - {*pair}) for node, pair in pairs.items() if len(node) > 1
    )
    return Structure(names, tuple(edges))


def _partials(correlations: Floats, node: Node) -> Floats:
    """Give the size of each pair's correlation given the node's other variables."""
    inside = np.ix_(sorted(node), sorted(node))
    precision = np.linalg.inv(correlations[inside])
    scale = np.sqrt(precision.diagonal())
    partials = np.zeros_like(correlations)
    partials[inside] = np.abs(precision) / np.outer(scale, scale)
    return partials


def _partners(pairs: Pairs, node: Node) -> Iterator[int]:
    """Yield the variables that can complete a node's pair without giving any node a third child."""
    node -= {pairs[node][0]}
    while len(known := pairs.get(node, [])) == 1:
        yield known[0]
        node -= {known[0]}
    yield from known or sorted(node)


def _settle(pairs: Pairs, node: Node, variable: int) -> None:
    """Put a variable into a node's pair, and with it all that the proximity condition implies."""
    while variable not in pairs[node]:
        pairs[node].append(variable)
        if len(pairs[node]) == 1:
            return
        other = pairs[node][0]
        pairs[node - {variable}].append(other)
        node -= {other}
