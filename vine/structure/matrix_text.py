"""Read an R-vine matrix as people paste it: from R, Python, a spreadsheet or a paper."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from vine.arrays import Floats, Ints
from vine.errors import InputError
from vine.structure.matrix import Cell, checked_matrix

_LONGEST_TEXT = 2_000_000
_ROW_END = re.compile(r"\n|\\\\|\]\s*,?\s*(?=\[)")
# What R prints around a matrix, and what LaTeX, NumPy and R write around the numbers.
_DECORATION = re.compile(
    r"\[\d{1,4},\]|\[,\d{1,4}\]|R-vine matrix:"
    r"|\\(?:begin|end)\{\w+\}|dtype=\w+|\b(?:np\.)?array\(|\bc\("
)
_SEPARATOR = re.compile(r"[\s,;&\[\]()]+")


def read_matrix(text: str, names: Sequence[str]) -> Ints:
    """Give the lower-triangular matrix that a text holds, with one row on each line.

    Entries are the variables' numbers from 1, or their names. Zeros may be left out of a
    lower-triangular matrix. The upper-triangular forms of Joe and of pyvinecopulib are turned.

    >>> read_matrix("C\\nA B\\nB A A", "ABC").tolist()
    [[3, 0, 0], [1, 2, 0], [2, 1, 1]]
    """
    written = _table(text, list(names))
    as_written = _orientation(written)
    cells = range(len(written))
    turned = [[written[as_written(row, column)] for column in cells] for row in cells]
    return checked_matrix(turned, names, as_written)


def _table(text: str, names: list[str]) -> Floats:
    if len(text) > _LONGEST_TEXT:
        raise InputError("This text is too long to be an R-vine matrix.")
    lines = _ROW_END.split(_DECORATION.sub(" ", text))
    rows = [row for line in lines if (row := [word for word in _SEPARATOR.split(line) if word])]
    size = len(names)
    if len(rows) != size:
        raise InputError(
            f"The data have {size} variables, so the matrix needs {size} rows, one on each line, "
            f"not {len(rows)}."
        )
    lengths = [len(row) for row in rows]
    expected = [size] * size
    if lengths[0] != lengths[-1] and min(lengths[0], lengths[-1]) == 1:
        expected = list(range(1, size + 1))[:: 1 if lengths[0] == 1 else -1]
    table = np.zeros((size, size))
    for index, row in enumerate(rows):
        if len(row) != expected[index]:
            raise InputError(
                f"Row {index + 1} of the matrix needs {expected[index]} entries, not {len(row)}."
            )
        table[index, : len(row)] = [
            _entry(word, names, (index, column)) for column, word in enumerate(row)
        ]
    return table


def _entry(word: str, names: list[str], cell: Cell) -> float:
    # A number is a position even where a variable has it for a name.
    if re.fullmatch(r"-?[0-9]{1,9}(\.[0-9]*)?", word):
        return float(word)
    if word in names:
        return names.index(word) + 1
    raise InputError(
        f"Row {cell[0] + 1}, column {cell[1] + 1} of the matrix holds {word[:40]}, which is "
        "neither a variable's name nor its number."
    )


def _orientation(table: Floats) -> Callable[[int, int], Cell]:
    """Give the map from a cell of the lower-triangular form to its place as written."""
    last = len(table) - 1
    filled = table != 0
    stray = {
        "lower left": np.triu(filled, 1).sum(),
        "upper left": np.triu(filled[::-1], 1).sum(),
        "upper right": np.tril(filled, -1).sum(),
    }
    corner = min(stray, key=stray.__getitem__)
    if corner == "lower left":
        return lambda row, column: (row, column)
    if corner == "upper left":
        return lambda row, column: (last - row, column)
    # Joe's form starts with one variable twice. Anything else is R code, which lists columns.
    if table[0, 0] == table[0, 1]:
        return lambda row, column: (last - row, last - column)
    return lambda row, column: (column, row)
