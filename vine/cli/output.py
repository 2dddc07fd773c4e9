"""What commands share: results go to standard output, progress and notes to standard error."""

import json
import math
import sys
import unicodedata
from collections.abc import Mapping
from typing import TypeVar

import pandas as pd
from rich.cells import cell_len, set_cell_size
from rich.console import Console
from rich.progress import BarColumn, TextColumn, TimeRemainingColumn
from rich.progress import Progress as ProgressBar

from vine.progress import Progress, Steps, finish
from vine.wording import cell_text

Result = TypeVar("Result")


def with_progress(steps: Steps[Result]) -> Result:
    """Run the steps, under a progress bar if standard error is a terminal."""
    console = Console(stderr=True)
    columns = BarColumn(), TimeRemainingColumn(), TextColumn("{task.description}", markup=False)
    with ProgressBar(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task("")

        def draw(progress: Progress) -> None:
            text = printable(progress.message)
            bar.update(task, completed=progress.done, total=progress.total, description=text)

        try:
            return finish(steps, draw)
        finally:
            steps.close()


def note(text: str) -> None:
    """Tell the user something that is no part of the result."""
    print(printable(text), file=sys.stderr)


def print_table(table: pd.DataFrame, digits: int | Mapping[str, int] = 3) -> None:
    """Print aligned columns, without the index. No row is wrapped and no name is cut."""
    columns = []
    for name, values in table.items():
        places = digits if isinstance(digits, int) else digits.get(str(name), 3)
        cells = [printable(cell_text(value, places)) for value in (name, *values)]
        width = max(map(cell_len, cells))
        if values.dtype.kind in "fiu":
            columns.append([" " * (width - cell_len(cell)) + cell for cell in cells])
        else:
            columns.append([set_cell_size(cell, width) for cell in cells])
    for row in zip(*columns, strict=True):
        print("  ".join(row).rstrip())


def print_json(value: object) -> None:
    """Print strict JSON, with null for a number that is missing or infinite."""
    print(json.dumps(_plain(value), indent=2, allow_nan=False))


def printable(text: str) -> str:
    """Give one line without the control characters by which a name could steer a terminal."""
    return "".join(" " if unicodedata.category(sign) == "Cc" else sign for sign in text)


def _plain(value: object) -> object:
    if isinstance(value, pd.DataFrame):
        value = value.to_dict("records")
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
