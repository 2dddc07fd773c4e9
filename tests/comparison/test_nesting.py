import pytest

from vine.comparison.nesting import is_nested, shared_edge_reading
from vine.copulas.pair import pair_copula
from vine.models.elliptical import GaussianCopula, StudentCopula
from vine.models.vine import Vine
from vine.structure.edge import Edge

NAMES = ("A", "B", "C")
CORRELATIONS = ((1, 0.5, 0.3), (0.5, 1, 0.4), (0.3, 0.4, 1))
THROUGH_B = (Edge(0, 1), Edge(1, 2), Edge(0, 2, frozenset({1})))
THROUGH_A = (Edge(0, 1), Edge(0, 2), Edge(1, 2, frozenset({0})))


def vine(*families, edges=THROUGH_B, rotation=0):
    tau = -0.3 if rotation in (90, 270) else 0.3
    copulas = (pair_copula(family, tau=tau, rotation=rotation) for family in families)
    return Vine(NAMES, dict(zip(edges, copulas, strict=False)))


CASES = {
    "a cut vine": (vine("frank", "joe"), vine("frank", "joe", "gumbel"), True),
    "independence": (vine(), StudentCopula(NAMES, CORRELATIONS, 4), True),
    "families at a bound": (vine("gaussian", "gumbel"), vine("student", "bb1"), True),
    "another family": (vine("frank", "clayton"), vine("frank", "joe", "gumbel"), False),
    "another rotation": (vine("joe", rotation=180), vine("joe", "joe"), False),
    "another tree": (vine("joe", "joe"), vine("joe", "joe", "joe", edges=THROUGH_A), False),
    "a swapped edge": (
        vine("clayton", edges=[Edge(1, 0)], rotation=90),
        vine("clayton", "clayton", rotation=270),
        True,
    ),
    "Gaussian on any trees": (
        vine(*["gaussian"] * 3, edges=THROUGH_A),
        vine(*["student"] * 3),
        True,
    ),
    "Gaussian in t": (vine("gaussian", "gaussian"), StudentCopula(NAMES, CORRELATIONS, 4), True),
    "t in a t vine": (StudentCopula(NAMES, CORRELATIONS, 4), vine(*["student"] * 3), True),
    "Gaussian and a cut t vine": (
        GaussianCopula(NAMES, CORRELATIONS),
        vine("student", "student"),
        False,
    ),
}


@pytest.mark.parametrize(("small", "large", "nested"), CASES.values(), ids=CASES)
def test_nesting(small, large, nested):
    assert is_nested(small, large) is nested
    assert not is_nested(large, small)


def test_shared_edges_are_counted_by_tree():
    one, other = vine(*["frank"] * 3), vine(*["joe"] * 3, edges=THROUGH_A)
    assert "1 of 2 in tree 1, and 1 of 3 in all" in shared_edge_reading(one, other, 1)
