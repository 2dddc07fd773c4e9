from itertools import permutations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from vine.errors import InputError
from vine.samples import default_names
from vine.structure.counting import all_vines, random_vine
from vine.structure.edge import Edge
from vine.structure.matrix import from_matrix, matrix_edges, matrix_order, to_matrix
from vine.structure.matrix_text import read_matrix
from vine.structure.shapes import c_vine, d_vine
from vine.structure.structure import Structure

FOUR = [[4, 0, 0, 0], [2, 2, 0, 0], [3, 3, 3, 0], [1, 1, 1, 1]]
FIVE = [[5, 0, 0, 0, 0], [2, 2, 0, 0, 0], [3, 3, 3, 0, 0], [1, 4, 4, 4, 0], [4, 1, 1, 1, 1]]


def nodes(structure):
    return {edge.node for edge in structure.edges}


def changed(matrix, row, column, value):
    result = np.array(matrix, dtype=float)
    result[row - 1, column - 1] = value
    return result


def test_a_cell_is_its_entry_then_the_diagonal_given_what_is_below():
    edges = matrix_edges(np.array(FOUR))
    assert edges[3, 0] == Edge(0, 3)
    assert edges[2, 0] == Edge(2, 3, frozenset({0}))
    assert edges[1, 0] == Edge(1, 3, frozenset({0, 2}))


def test_c_and_d_vines_have_their_textbook_matrices():
    assert to_matrix(c_vine("ABCD", "ABC"), range(4)).tolist() == [
        [4, 0, 0, 0],
        [3, 3, 0, 0],
        [2, 2, 2, 0],
        [1, 1, 1, 1],
    ]
    assert to_matrix(d_vine("ABCD", "ABCD"), range(4)).tolist() == [
        [4, 0, 0, 0],
        [1, 3, 0, 0],
        [2, 1, 2, 0],
        [3, 2, 1, 1],
    ]


def test_matrices_fitted_by_r_come_back_cell_for_cell(r_reference):
    for fit in r_reference["nine_stocks_uniform"]["fits"].values():
        matrix = np.array(fit["matrix"])
        assert (to_matrix(from_matrix(matrix), matrix_order(matrix)) == matrix).all()


@given(st.integers(2, 9), st.integers(0, 10**6))
def test_any_part_of_a_vine_is_in_its_matrix(size, seed):
    whole = random_vine(default_names(size), seed)
    assert nodes(from_matrix(to_matrix(whole))) == nodes(whole)
    random = np.random.default_rng(seed)
    cut = [edge.node for edge in whole.edges if random.random() < 0.2]
    kept = tuple(edge for edge in whole.edges if not any(node <= edge.node for node in cut))
    completed = from_matrix(to_matrix(Structure(whole.names, kept)))
    assert completed.is_complete
    assert set(kept) <= {turned for e in completed.edges for turned in (e, e.swapped())}


def test_an_order_that_the_vine_does_not_have_is_refused():
    with pytest.raises(InputError, match="cannot be drawn in the order A, C and B"):
        to_matrix(d_vine("ABC", "ABC"), (0, 2, 1))


def test_of_all_fillings_of_the_columns_exactly_the_vines_pass():
    passed = []
    for columns in product(*(permutations(range(1, top)) for top in (5, 4, 3, 2))):
        matrix = np.diag([5, 4, 3, 2, 1])
        for index, entries in enumerate(columns):
            matrix[index + 1 :, index] = entries
        try:
            passed.append(frozenset(nodes(from_matrix(matrix))))
        except InputError as error:
            assert str(error).startswith("Row ")  # noqa: PT017
    # A vine has 2^4 of the 5! diagonals.
    assert len(passed) == 480 * 16 // 120
    assert set(passed) <= {frozenset(nodes(vine)) for vine in all_vines("ABCDE")}


@pytest.mark.parametrize(
    ("row", "column", "value", "rule"),
    [
        (3, 2, 9, "numbered from 1 to 5"),
        (3, 2, 1.5, "numbered from 1 to 5"),
        (3, 2, np.nan, "numbered from 1 to 5"),
        (1, 4, 2, "one side of the diagonal"),
        (2, 2, 0, "diagonal must name every variable"),
        (2, 2, 5, r"repeats 5 \(E\)"),
        (2, 1, 3, r"3 \(C\) again"),
        (5, 3, 5, "used up"),
        (4, 1, 3, r"proximity condition: no edge of tree 1 spans 3 \(C\) and 4 \(D\)"),
    ],
)
def test_an_invalid_matrix_gets_the_cell_and_the_rule(row, column, value, rule):
    with pytest.raises(InputError, match=f"Row {row}, column {column} .*{rule}"):
        from_matrix(changed(FIVE, row, column, value), "ABCDE")


def test_zeros_cut_a_vine_from_the_top_only():
    assert len(from_matrix(changed(FIVE, 2, 1, 0)).edges) == 9
    with pytest.raises(InputError, match=r"Row 2, column 1 .* is missing"):
        from_matrix(changed(FIVE, 3, 1, 0))


@pytest.mark.parametrize(
    "text",
    [
        "4 0 0 0\n2 2 0 0\n3 3 3 0\n1 1 1 1",
        "4\r\n2\t2\r\n3\t3\t3\r\n1\t1\t1\t1\r\n\r\n",
        "D\nB;B\nC;C;C\nA;A;A;A",
        "R-vine matrix:\n [,1] [,2] [,3] [,4]\n[1,] 4 0 0 0\n[2,] 2 2 0 0\n[3,] 3 3 3 0\n"
        "[4,] 1 1 1 1",
        str(FOUR),
        str(np.array(FOUR, dtype=float)),
        repr(np.array(FOUR, dtype=np.uint64)[::-1]),
        "1 1 1 1\n3 3 3\n2 2\n4",
        str(np.array(FOUR)[::-1, ::-1]),
        "c(4, 2, 3, 1,\n 0, 2, 3, 1,\n 0, 0, 3, 1,\n 0, 0, 0, 1)",
        "     [,1] [,2] [,3]\n[1,] 4 0 0\n[2,] 2 2 0\n[3,] 3 3 3\n[4,] 1 1 1\n"
        "     [,4]\n[1,] 0\n[2,] 0\n[3,] 0\n[4,] 1",
        "structure(c(4L, 2L, 3L, 1L, 0L, 2L, 3L, 1L, 0L, 0L, 3L,\n"
        "1L, 0L, 0L, 0L, 1L), dim = c(4L, 4L))",
        "M <- matrix(c(4, 0, 0, 0, 2, 2, 0, 0, 3, 3, 3, 0, 1, 1, 1, 1), 4, byrow = TRUE)",
        "M <- matrix(c(1, 0, 0, 0, 1, 3, 0, 0, 1, 3, 2, 0, 1, 3, 2, 4), 4, 4)",
        r"\begin{pmatrix} 4 \\ 2 & 2 \\ 3 & 3 & 3 \\ 1 & 1 & 1 & 1 \end{pmatrix}",
    ],
)
def test_a_pasted_matrix_is_read_in_any_usual_form(text):
    assert read_matrix(text, "ABCD").tolist() == FOUR


def test_the_matrix_that_pyvinecopulib_prints_is_the_same_vine():
    peer = pytest.importorskip("pyvinecopulib")
    path = peer.DVineStructure([2, 4, 1, 3, 5])
    matrix = read_matrix(str(np.asarray(path.matrix)), "ABCDE")
    assert nodes(from_matrix(matrix)) == nodes(d_vine("ABCDE", "BDACE"))


@pytest.mark.parametrize(
    ("text", "sentence"),
    [
        ("", "needs 4 rows"),
        ("4 0 0 0\n2 2 0\n3 3 3 0\n1 1 1 1", "Row 2 of the matrix needs 4 entries, not 3"),
        ("4\n2 X\n3 3 3\n1 1 1 1", "Row 2, column 2 of the matrix holds X"),
        ("1 1 1 1\n3 3 3\n3 2\n4", r"Row 3, column 1 of the matrix holds 3 \(C\) again"),
    ],
)
def test_a_fault_in_a_pasted_matrix_is_placed_as_it_was_written(text, sentence):
    with pytest.raises(InputError, match=sentence):
        read_matrix(text, "ABCD")


@given(st.lists(st.lists(st.sampled_from([*"01234A", "-1"]), max_size=4), max_size=4))
def test_damaged_text_gives_a_vine_or_a_sentence(rows):
    try:
        matrix = read_matrix("\n".join(map(" ".join, rows)), "ABC")
    except InputError:
        return
    assert from_matrix(matrix).size == 3
