import networkx as nx
import numpy as np
import pytest

from vine.errors import InputError
from vine.structure.edge import Edge
from vine.structure.editing import allowed_edges, edge_between, standing_on, strongest_first
from vine.structure.shapes import d_vine
from vine.structure.structure import Structure

NAMES = ("oil", "gas", "coal", "wind")
PATH = d_vine(NAMES, NAMES)
FIRST_TREE = Structure(NAMES, PATH.tree(1))


@pytest.mark.parametrize(
    ("structure", "one", "other", "sentence"),
    [
        (FIRST_TREE, {0}, {3}, "oil and wind would close a cycle.* through gas and coal"),
        (FIRST_TREE, {0}, {1}, "oil and gas are joined already"),
        (FIRST_TREE, {0, 1}, {2, 3}, r"\(oil, gas\) and \(coal, wind\) breaks the proximity"),
        (PATH, {0, 1}, {2, 3}, "proximity"),
        (PATH, {0}, {0}, "two different nodes"),
        (PATH, {0}, {1, 2}, "same tree"),
    ],
)
def test_a_forbidden_edge_is_refused_in_the_users_names(structure, one, other, sentence):
    with pytest.raises(InputError, match=sentence):
        edge_between(structure, frozenset(one), frozenset(other))


def test_allowed_edges_are_those_that_leave_a_valid_structure():
    part = Structure(NAMES, (Edge(0, 1), Edge(1, 2)))
    assert set(allowed_edges(part, 1)) == {Edge(0, 3), Edge(1, 3), Edge(2, 3)}
    assert allowed_edges(part, 2) == [edge_between(part, frozenset({1, 2}), frozenset({0, 1}))]
    assert allowed_edges(part, 3) == []


def test_only_the_edges_above_an_edge_stand_on_it():
    labels = [edge.label("ABCD") for edge in standing_on(PATH, Edge(0, 1))]
    assert labels == ["A, C | B", "A, D | B, C"]


def test_kruskals_steps_end_in_the_maximum_spanning_tree():
    empty = Structure(tuple("ABCDEFGH"))
    candidates = empty.candidates(1)
    weights = np.random.default_rng(1).random(len(candidates))
    graph = nx.Graph((*e[:2], {"weight": w}) for e, w in zip(candidates, weights, strict=True))
    steps = strongest_first(empty, candidates, weights)
    best = nx.maximum_spanning_tree(graph, algorithm="prim")
    assert {edge.node for edge, taken in steps if taken} == set(map(frozenset, best.edges))
    assert steps[-1][1]
    assert not all(taken for _, taken in steps)
