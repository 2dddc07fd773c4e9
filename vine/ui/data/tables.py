"""The data as tables, folded away."""

from vine.data.dataset import Dataset
from vine.data.summary import series_table
from vine.ui.display import fold, show_table


def show_tables(data: Dataset) -> None:
    """Offer a summary of each series, and the values themselves."""
    if (box := fold("Each series", "data-fold-series")).open:
        with box:
            show_table(series_table(data), "Summary of the series", digits=_digits(data))
    if (box := fold("The table", "data-fold-table")).open:
        with box:
            show_table(data.frame, data.name, digits=_digits(data), key="data-table")


def _digits(data: Dataset) -> int:
    return 2 if data.frame.abs().median().min() > 10 else 4
