"""A vine as a lower-triangular matrix of variable numbers from 1, as R VineCopula writes it.

The cell [i, j] below the diagonal is the edge of M[i, j] and M[j, j], in that order, given the
entries below the cell. So the last row is tree 1, and the diagonal, read upwards, is the order
in which the variables are sampled.
"""

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from vine.arrays import Floats, Ints
from vine.errors import InputError, listing
from vine.samples import default_names
from vine.structure.edge import Edge, Node
from vine.structure.order import chains, sampling_order
from vine.structure.structure import Structure

Cell: TypeAlias = tuple[int, int]


def to_matrix(structure: Structure, order: Sequence[int] | None = None) -> Ints:
    """Give the matrix of a vine, with the given sampling order on its diagonal.

    A vine that lacks edges is completed, so a cell may stand for an edge that it does not have.
    """
    order = sampling_order(structure) if order is None else order
    size = structure.size
    matrix = np.zeros((size, size), dtype=np.intp)
    partners = _partners(structure, order)
    for place, variable in enumerate(order):
        column = size - 1 - place
        matrix[column:, column] = np.array([variable, *reversed(partners[variable])]) + 1
    return matrix


def matrix_edges(matrix: Ints) -> dict[Cell, Edge]:
    """Give the edge of each cell of a valid matrix, tree by tree. Cells count from 0.

    An edge has its pair in the matrix's order. Where a vine holds `edge.swapped()` instead, its
    copula must be swapped too.
    """
    variables: list[list[int]] = (matrix.T - 1).tolist()
    return {
        (row, column): Edge(entries[row], entries[column], frozenset(entries[row + 1 :]))
        for row in reversed(range(len(variables)))
        for column, entries in enumerate(variables[:row])
        if entries[row] >= 0
    }


def matrix_order(matrix: Ints) -> tuple[int, ...]:
    """Give the sampling order on a matrix's diagonal."""
    return tuple((matrix.diagonal()[::-1] - 1).tolist())


def from_matrix(matrix: ArrayLike, names: Sequence[str] | None = None) -> Structure:
    """Give the vine of a matrix, or name the cell and the rule that it breaks.

    >>> [edge.label("ABC") for edge in from_matrix([[3, 0, 0], [1, 2, 0], [2, 1, 1]]).edges]
    ['B, C', 'A, B', 'A, C | B']
    """
    checked = checked_matrix(matrix, names)
    return Structure(
        tuple(names or default_names(len(checked))), tuple(matrix_edges(checked).values())
    )


def checked_matrix(
    matrix: ArrayLike,
    names: Sequence[str] | None = None,
    as_written: Callable[[int, int], Cell] = lambda row, column: (row, column),
) -> Ints:
    """Give an R-vine matrix as integers. Zeros right below the diagonal mark edges that are cut.

    If the matrix was turned to get it into this form, `as_written` gives a cell's earlier place.
    """
    values = _square(matrix, names)
    labels = [f"{n} ({name})" for n, name in enumerate(names, 1)] if names else None
    fault = _entry_fault(values) or _vine_fault(values.astype(np.intp), labels)
    if fault:
        row, column = as_written(*fault[0])
        raise InputError(f"Row {row + 1}, column {column + 1} of the matrix {fault[1]}.")
    return values.astype(np.intp)


def _partners(structure: Structure, order: Sequence[int]) -> dict[int, list[int]]:
    """Give each variable's partners among those before it, from tree 1 upwards."""
    partners = {
        variable: [edge.first if edge.second == variable else edge.second for edge in chain]
        for variable, chain in zip(order, chains(structure, order), strict=True)
    }
    # A short column goes on through any nodes of the vine on the variables before it.
    way_up: dict[Node, int] = {frozenset(): order[0]}
    for index, variable in enumerate(order):
        column = partners[variable]
        while len(column) < index:
            column.append(way_up[frozenset(column)])
        for tree, partner in enumerate(column):
            way_up.setdefault(frozenset([variable, *column[:tree]]), partner)
            way_up.setdefault(frozenset(column[: tree + 1]), variable)
    return partners


def _square(matrix: ArrayLike, names: Sequence[str] | None) -> Floats:
    try:
        values = np.asarray(matrix, dtype=float)
    except (TypeError, ValueError):
        raise InputError("An R-vine matrix holds numbers, in rows of one length.") from None
    if values.ndim != 2 or not 2 <= len(values) == values.shape[1]:
        raise InputError("An R-vine matrix is square, with at least two rows.")
    if names is not None and len(names) != len(values):
        raise InputError(f"The matrix is for {len(values)} variables, but there are {len(names)}.")
    return values


def _entry_fault(values: Floats) -> tuple[Cell, str] | None:
    size = len(values)
    for wrong, rule in (
        (~np.isin(values, range(size + 1)), f"variables are numbered from 1 to {size}"),
        (np.triu(values, 1) != 0, "one side of the diagonal must be empty"),
        (np.diag(values.diagonal() == 0), "the diagonal must name every variable"),
    ):
        for row, column in np.argwhere(wrong).tolist():
            return (row, column), f"holds {values[row, column]:g}, but {rule}"
    return None


def _vine_fault(matrix: Ints, labels: list[str] | None) -> tuple[Cell, str] | None:
    size = len(matrix)
    labels = labels or [str(number) for number in range(1, size + 1)]
    diagonal = (matrix.diagonal() - 1).tolist()
    for index, variable in enumerate(diagonal):
        if variable in diagonal[:index]:
            return (index, index), f"repeats {labels[variable]}, but the diagonal names each once"
    nodes: set[Node] = {frozenset({variable}) for variable in diagonal}
    for (row, column), edge in matrix_edges(matrix).items():
        holds = f"holds {labels[edge.first]}"
        if -1 in edge.given:
            return (row, column), f"{holds}, but the edge that it stands on is missing"
        if edge.first in edge.ends[1]:
            return (row, column), f"{holds} again, but a variable is paired with each other once"
        if edge.first in diagonal[:column]:
            return (row, column), f"{holds}, which is used up earlier on the diagonal"
        if edge.ends[0] not in nodes:
            spanned = listing(labels[variable] for variable in sorted(edge.ends[0]))
            return (row, column), (
                f"{holds}, which breaks the proximity condition: no edge of tree {edge.tree - 1} "
                f"spans {spanned}"
            )
        nodes.add(edge.node)
    return None
