import csv
import io
import zipfile

import numpy as np
import pandas as pd
import pytest

from vine.study.tables import csv_bytes, excel_bytes

FORMULAS = ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "\t=1", "{=1+1}", "http://a.example"]


@pytest.fixture
def formulas_everywhere():
    table = pd.DataFrame(dict.fromkeys(FORMULAS, FORMULAS), pd.Index(FORMULAS, name="=2"))
    return table.astype({"+A1": "category", "-A1": object})


def test_no_csv_cell_starts_a_formula(formulas_everywhere):
    rows = list(csv.reader(io.StringIO(csv_bytes(formulas_everywhere).decode("utf-8-sig"))))
    assert not [cell for row in rows for cell in row if cell.lstrip()[0] in "=+-@"]
    assert [cell.removeprefix("'") for cell in rows[0][1:]] == FORMULAS


def test_a_workbook_has_the_very_texts_and_no_formula_or_link(formulas_everywhere):
    content = excel_bytes(formulas_everywhere)
    sheet = zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml")
    assert b"<f" not in sheet
    assert b"hyperlink" not in sheet
    read = pd.read_excel(io.BytesIO(content), engine="calamine")
    assert list(read.columns) == ["=2", *FORMULAS]
    assert list(read["=1+1"]) == FORMULAS


def test_numbers_and_dates_come_back():
    days = pd.date_range("2024-01-01", periods=4)
    table = pd.DataFrame({"τ": [-1 / 3, np.nan, np.inf, 1e-300], "n": [-1, 2, 3, 4]}, days)
    read = pd.read_csv(io.BytesIO(csv_bytes(table)), index_col="date")
    np.testing.assert_array_equal(read.to_numpy(), table.to_numpy())
    assert list(read.index) == list(days.strftime("%Y-%m-%d"))
    sheet = pd.read_excel(io.BytesIO(excel_bytes(table)), engine="calamine", index_col="date")
    np.testing.assert_allclose(sheet.to_numpy(float), table.to_numpy(), rtol=1e-15)
    assert list(sheet.index) == list(days)


def test_an_index_that_only_counts_is_left_out():
    assert csv_bytes(pd.DataFrame({"a": [1, 2]}).iloc[::-1]).decode("utf-8-sig") == "a\n2\n1\n"
