"""Adding and removing edges, with the reason in the variables' names when an edge is forbidden."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import networkx as nx
import numpy as np
from networkx.utils import UnionFind

from vine.arrays import Floats
from vine.errors import InputError, listing
from vine.structure.edge import Edge, Node
from vine.structure.structure import Structure


def tree_graph(structure: Structure, number: int) -> nx.Graph:
    """Give one tree as a graph. Each link holds its `Edge` under the key "edge"."""
    graph = nx.Graph()
    graph.add_nodes_from(structure.nodes(number))
    graph.add_edges_from((*edge.ends, {"edge": edge}) for edge in structure.tree(number))
    return graph


def allowed_edges(structure: Structure, number: int) -> list[Edge]:
    """Give the edges that could be added to a tree as it stands."""
    joined = _components(structure.tree(number))
    return [e for e in structure.candidates(number) if joined[e.ends[0]] != joined[e.ends[1]]]


def edge_between(structure: Structure, one: Node, other: Node) -> Edge:
    """Give the new edge that would join two nodes, or say why there can be none."""
    number, names = len(one), structure.names
    if one == other or not {one, other} <= set(structure.nodes(number)):
        raise InputError("An edge joins two different nodes of the same tree.")
    both = f"{node_name(structure, one)} and {node_name(structure, other)}"
    if number > 1 and not set(_ends(structure, one)) & set(_ends(structure, other)):
        raise InputError(
            f"Joining {both} breaks the proximity condition: as edges of tree {number - 1} "
            "they have no node in common."
        )
    path = path_between(structure, one, other)
    if len(path) == 1:
        raise InputError(f"{both} are joined already, by the edge {path[0].label(names)}.")
    if path:
        between = nx.shortest_path(tree_graph(structure, number), one, other)[1:-1]
        raise InputError(
            f"Joining {both} would close a cycle, because tree {number} already links them "
            f"through {listing(node_name(structure, node) for node in between)}."
        )
    return Edge.joining(one, other)


def path_between(structure: Structure, one: Node, other: Node) -> list[Edge]:
    """Give the edges that lead from one node to another, and none if they are not linked."""
    graph = tree_graph(structure, len(one))
    if not nx.has_path(graph, one, other):
        return []
    return [graph.edges[link]["edge"] for link in pairwise(nx.shortest_path(graph, one, other))]


def standing_on(structure: Structure, edge: Edge) -> list[Edge]:
    """Give the higher edges that are built on an edge, and so fall with it."""
    return [higher for higher in structure.edges if higher.node > edge.node]


def strongest_first(
    structure: Structure, candidates: Sequence[Edge], weights: Floats
) -> list[tuple[Edge, bool]]:
    """Give `kruskal`'s verdicts on top of the edges that the tree has, until it is complete."""
    if not candidates:
        return []
    number = candidates[0].tree
    lacking = len(structure.nodes(number)) - 1 - len(structure.tree(number))
    verdicts: list[tuple[Edge, bool]] = []
    for edge, taken in kruskal(candidates, weights, structure.tree(number)):
        if not lacking:
            break
        verdicts.append((edge, taken))
        lacking -= taken
    return verdicts


def kruskal(
    candidates: Sequence[Edge], weights: Floats, standing: Iterable[Edge] = ()
) -> Iterator[tuple[Edge, bool]]:
    """Yield the candidates by falling weight, each with whether it is taken or closes a cycle."""
    joined = _components(standing)
    for place in np.argsort(-weights, kind="stable"):
        one, other = candidates[place].ends
        if taken := joined[one] != joined[other]:
            joined.union(one, other)
        yield candidates[place], taken


def node_name(structure: Structure, node: Node) -> str:
    """Name a node for a sentence: a variable, or in brackets the edge that it was."""
    if len(node) == 1:
        return structure.names[min(node)]
    return f"({edge_at(structure, node).label(structure.names)})"


def edge_at(structure: Structure, node: Node) -> Edge:
    """Give the edge that became this node."""
    return next(edge for edge in structure.tree(len(node) - 1) if edge.node == node)


def _ends(structure: Structure, node: Node) -> tuple[Node, Node]:
    return edge_at(structure, node).ends


def _components(edges: Iterable[Edge]) -> UnionFind:
    joined = UnionFind()
    for edge in edges:
        joined.union(*edge.ends)
    return joined
