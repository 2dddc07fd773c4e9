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
_R_ROW_LABEL = re.compile(r"\[\d{1,4},\]")
_R_VECTOR = re.compile(r"\bc\(([\d\s,.L]*+)\)")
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
    size = len(names)
    rows = _rows_of_r_code(text, size) or _rows_of_lines(text)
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


def _rows_of_r_code(text: str, size: int) -> list[list[str]]:
    """Give the rows of the one R vector that has an entry for each cell, however it is wrapped."""
    vectors = (_words(found.replace("L", "")) for found in _R_VECTOR.findall(text))
    whole = [vector for vector in vectors if len(vector) == size**2]
    if len(whole) != 1:
        return []
    if re.search(r"byrow\s*+=\s*+T", text):
        return [whole[0][row * size : (row + 1) * size] for row in range(size)]
    return [whole[0][row::size] for row in range(size)]


def _rows_of_lines(text: str) -> list[list[str]]:
    # R prints a wide matrix in blocks of columns, and each block labels the rows again.
    joined: dict[str | int, list[str]] = {}
    for number, line in enumerate(text.split("\n")):
        label = _R_ROW_LABEL.match(line.lstrip())
        joined.setdefault(label[0] if label else number, []).append(line)
    unwrapped = "\n".join(map(" ".join, joined.values()))
    return [
        row for line in _ROW_END.split(_DECORATION.sub(" ", unwrapped)) if (row := _words(line))
    ]


def _words(line: str) -> list[str]:
    return [word for word in _SEPARATOR.split(line) if word]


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
    # Joe's form starts with one variable twice. Anything else lists columns, as R code does.
    if table[0, 0] == table[0, 1]:
        return lambda row, column: (last - row, last - column)
    return lambda row, column: (column, row)
