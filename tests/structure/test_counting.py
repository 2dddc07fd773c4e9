from collections import Counter
from itertools import permutations, product

import pytest
from scipy.stats import chisquare

from vine.errors import InputError
from vine.samples import default_names
from vine.structure.counting import all_vines, count_classes, count_vines, random_vine
from vine.structure.matrix import from_matrix, to_matrix
from vine.structure.natural import (
    code_of,
    from_code,
    named_vine,
    natural_orders,
    vine_names,
)
from vine.structure.shapes import c_vine, d_vine, kind_of


def nodes(structure):
    return frozenset(edge.node for edge in structure.edges)


@pytest.mark.parametrize(("size", "count"), [(2, 1), (3, 3), (4, 24), (5, 480), (6, 23_040)])
def test_enumeration_gives_each_vine_once(size, count):
    vines = [nodes(vine) for vine in all_vines(default_names(size))]
    assert len(vines) == len(set(vines)) == count == count_vines(size)
    assert {len(vine) for vine in vines} == {size * (size - 1) // 2}


def test_sixty_of_the_vines_on_five_variables_are_c_vines_and_sixty_d_vines():
    kinds = Counter(map(kind_of, all_vines("ABCDE")))
    assert kinds == {"C-vine": count_vines(5, "c"), "D-vine": 60, "R-vine": 360}


def test_names_sort_vines_as_trying_every_relabelling_does():
    classes = {}
    for vine in all_vines("ABCDE"):
        classes.setdefault(vine_names(vine), set()).add(nodes(vine))
    assert len(classes) == count_classes(5) == 6
    for members in classes.values():
        one = next(iter(members))
        assert members == {
            frozenset(frozenset(labels[variable] for variable in node) for node in one)
            for labels in permutations(range(5))
        }


@pytest.mark.parametrize(("size", "count"), [(4, 2), (6, 40), (7, 560)])
def test_the_formula_counts_the_classes_among_all_codes(size, count):
    codes = product(*(range(2**width) for width in range(1, size - 2)))
    vines = [from_code(default_names(size), range(size), code) for code in codes]
    assert len(set(map(vine_names, vines))) == count_classes(size) == count


def test_d2_and_c0_are_grafs_matrices_and_are_equivalent():
    d2 = [[5, 0, 0, 0, 0], [4, 4, 0, 0, 0], [2, 3, 3, 0, 0], [3, 1, 2, 2, 0], [1, 2, 1, 1, 1]]
    c0 = [[5, 0, 0, 0, 0], [4, 4, 0, 0, 0], [2, 3, 3, 0, 0], [1, 2, 2, 2, 0], [3, 1, 1, 1, 1]]
    assert to_matrix(named_vine("D.2"), range(5)).tolist() == d2
    assert to_matrix(named_vine("C.0"), range(5)).tolist() == c0
    assert vine_names(from_matrix(d2)) == vine_names(from_matrix(c0))
    assert vine_names(named_vine("D.2")) != vine_names(named_vine("D.1"))


def test_paths_and_stars_have_the_extreme_names():
    assert vine_names(d_vine("ABCDEFG", "CAGBDFE")) == ("D.0.0.0",)
    assert vine_names(c_vine("ABCDEFG", "CAGBDF")) == ("C.3.7.15",)


def test_a_large_vine_comes_back_from_either_natural_order_and_its_code():
    vine = random_vine(default_names(70), seed=3)
    for order in natural_orders(vine):
        assert nodes(from_code(vine.names, order, code_of(vine, order))) == nodes(vine)


def test_random_vines_are_uniform():
    draws = Counter(nodes(random_vine("ABCDE", seed)) for seed in range(4800))
    assert len(draws) == 480
    assert chisquare(list(draws.values())).pvalue > 0.01
    assert random_vine("ABCDEFGH", 1) == random_vine("ABCDEFGH", 1)


@pytest.mark.parametrize(
    ("attempt", "sentence"),
    [
        (lambda: named_vine("E.1"), "such as D.2"),
        (lambda: named_vine("D.4"), "at most 3, not 4"),
        (lambda: named_vine("D.1", "ABCD"), "on 5 variables, not on 4"),
        (lambda: vine_names(c_vine("ABCD", "A")), "all of its edges"),
        (lambda: d_vine("ABCD", "AB"), "add C and D"),
        (lambda: c_vine("ABC", "AA"), "names A more than once"),
        (lambda: c_vine("ABC", "X"), "no variable X"),
    ],
)
def test_refusals(attempt, sentence):
    with pytest.raises(InputError, match=sentence):
        attempt()
