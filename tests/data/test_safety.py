"""Limits, and damaged files: either a table or an InputError, and nothing else."""

import gzip
import io
import os
import random
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.data.tables import CLEAN, FILES, PRICES, read, rows_of, workbook, zipped
from vine import InputError, read_table
from vine.data import limits
from vine.data.dataset import KINDS

# Set this for a longer search.
ROUNDS = int(os.environ.get("VINELAB_DAMAGE_ROUNDS", "1"))
TEXTS = [
    path.read_bytes() for path in sorted(FILES.glob("*/*.[cC]*")) if path.stem not in ("JPM", "XOM")
]
BINARIES = {
    "xlsx": (FILES / "bloomberg" / "history.xlsx").read_bytes(),
    "xls": (FILES / "xls" / "prices.xls").read_bytes(),
    "ods": (FILES / "ods" / "prices.ods").read_bytes(),
    "parquet": PRICES.assign(note="x").to_parquet(),
    "zip": zipped({"prices.csv": CLEAN}),
    "gzip": gzip.compress(CLEAN, mtime=0),
}
CELLS = [
    "", "1", "2", "0", "-1.5", "1,5", "1.234", "1e308", "-1e308", "1e-320", "5%", "NA", "A", "B",
    "é", '"', "2021-01-04", "2021-01-05", "01/02/03", "31.02.2021", "202101", "2020", "44200",
    "99:99", "#", "Date", "Close", "Open", "Ticker", "Year", "Month", "Volume", "Total", "id",
    "-999", "²", "٣",
]  # fmt: skip


def damaged(content, chance):
    content = bytearray(content)
    for _ in range(chance.choice([1, 2, 5, 20])):
        start = chance.randrange(min(len(content), chance.choice([150, 10**9])) + 1)
        length = chance.choice([1, 1, 1, 4, 40, 10**4])
        piece = chance.choice(
            [
                b"",
                chance.randbytes(min(length, 40)),
                content[start : start + length] * 2,
                b"\n",
                b",",
                chance.choice(CELLS).encode(),
            ]
        )
        content[start : start + length] = piece
    return bytes(content)


def assert_sound_or_refused(content, **options):
    with suppress(InputError):
        frame = read(content, **options).frame
        assert frame.columns.is_unique
        assert frame.index.is_unique
        assert frame.index.is_monotonic_increasing
        assert (frame.dtypes == np.float64).all()
        assert not np.isinf(frame).any(axis=None)


@pytest.mark.parametrize("seed", range(len(TEXTS)))
def test_damaged_text(seed):
    chance = random.Random(seed)
    for _ in range(8 * ROUNDS):
        assert_sound_or_refused(damaged(TEXTS[seed], chance))


@pytest.mark.parametrize("kind", BINARIES)
def test_damaged_binaries(kind):
    chance = random.Random(kind)
    for _ in range(6 * ROUNDS):
        content = bytearray(BINARIES[kind])
        for _ in range(chance.choice([1, 3, 10])):
            content[chance.randrange(len(content))] = chance.randrange(256)
        assert_sound_or_refused(bytes(content))
    assert_sound_or_refused(damaged(BINARIES[kind], chance))


@settings(max_examples=100 * ROUNDS)
@given(
    st.lists(st.lists(st.sampled_from(CELLS), min_size=1, max_size=3), min_size=1, max_size=5),
    st.lists(st.lists(st.sampled_from(CELLS), max_size=5), max_size=3),
    st.randoms(use_true_random=True),
    st.fixed_dictionaries(
        {},
        optional={
            "header_row": st.integers(0, 4),
            "kind": st.sampled_from(KINDS),
            "field": st.sampled_from(["all", "Open"]),
            "date_order": st.sampled_from(["dmy", "ymd"]),
            "unit": st.just("percent"),
        },
    ),
)
def test_tables_of_awkward_cells(columns, top, chance, options):
    body = [[chance.choice(cells) for cells in columns] for _ in range(chance.randrange(16))]
    separator = chance.choice(",; ")
    assert_sound_or_refused("\n".join(map(separator.join, top + body)), **options)


def sparse_workbook(last_row, last_column):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, 1)
        sheet.write(last_row, last_column, 2)
    return content.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: "1\n" * (limits.MAX_ROWS + 1), "2,000,000 rows"),
        (lambda: "1," * limits.MAX_COLUMNS + "1\n", "5,000 columns"),
        (lambda: "1," * 4000 + "\n1" * 10_000, "25,000,000 cells"),
        (lambda: gzip.compress(bytes(limits.MEGABYTE)) * 201, "limit of 200 MB"),
        (lambda: zipped(dict.fromkeys(map(str, range(1001)), "1")), "1,000 files"),
        (lambda: gzip.compress(gzip.compress(gzip.compress(gzip.compress(CLEAN)))), "3 archives"),
        (lambda: sparse_workbook(1_000_000, 16_000), "cells"),
        (lambda: sparse_workbook(1_000_000, 90), "cells"),
        (lambda: pd.DataFrame({"a": np.zeros(limits.MAX_ROWS + 1)}).to_parquet(), "2,000,000 rows"),
    ],
)
def test_a_limit_is_named(make, cause):
    with pytest.raises(InputError, match=cause):
        read(make())


@pytest.mark.parametrize(
    "content", [zipped({"a.csv": CLEAN}), workbook(Sheet=rows_of(PRICES))], ids=["zip", "xlsx"]
)
def test_the_unpacked_size_is_limited(monkeypatch, content):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="Unpacked, the data are larger"):
        read(content)


def test_a_huge_file_is_refused_by_its_size(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="larger than the limit of 200 MB"):
        read_table(tmp_path / "huge.csv")
