"""The same table in many layouts must give the same result."""

import numpy as np
import pandas as pd
import pytest

from tests.data.tables import (
    CLEAN,
    PRICES,
    RETURNS,
    UNDATED,
    assert_table,
    read,
    warnings_of,
    written,
)
from vine import InputError
from vine.study.tables import csv_bytes

HEAD = "Date,AAPL,JPM,XOM"
ROW = "{d:%F},{a},{b},{c}"
TEXT = CLEAN.decode()
LINES = TEXT.splitlines(keepends=True)
LONG = PRICES.melt(ignore_index=False, var_name="ticker", value_name="close")
FIELDS = pd.concat({"Open": PRICES * 0.99, "Close": PRICES + 1, "Adj Close": PRICES}, axis=1)


def flat(pattern):
    return FIELDS.set_axis([pattern.format(*column) for column in FIELDS], axis=1).to_csv()


DATED = {
    "tabs": TEXT.replace(",", "\t"),
    "bars": TEXT.replace(",", "|"),
    "spaces": TEXT.replace(",", "   "),
    "padded tabs": "Prices -1.5 or 2\n" + TEXT.replace(",", "\t  "),
    "printed by pandas": PRICES.to_string(),
    "markdown": written(
        "```\n|Date|AAPL|JPM|XOM|\n|---|--:|--:|--:|", "| {d:%F} | {a} | {b} | {c} |"
    ),
    "old mac line ends": TEXT.replace("\n", "\r"),
    "separator hint": "sep=;\n" + TEXT.replace(",", ";"),
    "title with commas": "Prices, daily, adjusted, in dollars\n" + TEXT,
    "title with a date": "2024-01-05,report,of,prices\n\n" + TEXT,
    "metadata": "Start,2021-01-04\nRows,60\n\n" + TEXT,
    "header as a comment": "# " + TEXT,
    "units row": written(HEAD + "\n,USD,EUR,GBP", ROW),
    "metadata below the header": written(",AAPL,JPM,XOM\nunit,USD,USD,USD\nDecimals,2,2,2", ROW),
    "group row": ",Tech,Other,\n" + TEXT,
    "empty rows": TEXT.replace("\n", "\n,,,\n\n"),
    "totals and footer": TEXT + "Total,1,2,3\n\nSource: somebody, 2021\n",
    "header on each page": "".join([*LINES[:30], LINES[0], *LINES[30:]]),
    "shuffled": PRICES.sample(frac=1, random_state=1).to_csv(),
    "every row twice": pd.concat([PRICES, PRICES]).to_csv(),
    "dates last": written("AAPL,JPM,XOM,Date", "{a},{b},{c},{d:%F}"),
    "row numbers": PRICES.reset_index().to_csv(),
    "decimal years": written(
        "Date,t,AAPL,JPM,XOM",
        lambda d, a, b, c: f"{d:%F},{2021 + d.day_of_year / 365:.3f},{a},{b},{c}",
    ),
    "calendar columns": written(HEAD + ",Month,Weekday", ROW + ",{d.month},{d:%A}"),
    "a volume": PRICES.assign(Volume=np.arange(60) ** 2 % 17 + 1000).to_csv(),
    "a second date": written(HEAD + ",Updated", ROW + ",2024-01-05"),
    "a remark column": written(HEAD + ",Remark", ROW + ",checked"),
    "a sum beside the table": "".join(
        [LINES[0][:-1] + ",,\n", LINES[1][:-1] + ",,42.5\n", *LINES[2:]]
    ),
    "R's write.table": written('"AAPL" "JPM" "XOM"', '"{d:%F}" {a} {b} {c}'),
    "dates along a row": PRICES.T.to_csv(),
    "date in parts": written(
        "Year,Month,Day,AAPL,JPM,XOM", "{d.year},{d.month},{d.day},{a},{b},{c}"
    ),
    "quantmod": flat("{1}.{0}"),
    "field first": flat("{0}_{1}"),
    "tuples": flat("('{0}', '{1}')"),
    "instrument above its fields": written(
        ",AAPL,,JPM,,XOM,\nDate,Open,Close,Open,Close,Open,Close", "{d:%F},1,{a},2,{b},3,{c}"
    ),
    "own dates": written("Date,AAPL,Date,JPM,Date,XOM", "{d:%F},{a},{d:%F},{b},{d:%F},{c}"),
    "names above own dates": written("AAPL,,JPM,,XOM,", "{d:%F},{a},{d:%F},{b},{d:%F},{c}"),
    "long by date": LONG.sort_index(kind="stable").to_csv(),
    "long with other names": LONG.set_axis(["Firm", "Quote"], axis=1).to_csv(),
    "long with a company": LONG.assign(company=LONG["ticker"] + " Inc").iloc[:, ::-1].to_csv(),
    "long with a ticker once": LONG.assign(
        ticker=LONG["ticker"].mask(LONG["ticker"].duplicated())
    ).to_csv(),
    "long in fields too": FIELDS.rename_axis(columns=["field", "symbol"])
    .melt(ignore_index=False)
    .to_csv(),
}


@pytest.mark.parametrize("layout", DATED)
def test_a_layout_changes_nothing(layout):
    data = read(DATED[layout])
    assert_table(data)
    assert (data.kind, warnings_of(data)) == ("prices", "")


NUMBERED = UNDATED.set_axis(["V1", "V2", "V3"], axis=1)
WITHOUT_DATES = {
    "plain": (UNDATED.to_csv(index=False), UNDATED),
    "row numbers": (UNDATED.to_csv(), UNDATED),
    "row numbers last": (UNDATED.assign(**{"": range(254, 314)}).to_csv(index=False), UNDATED),
    "shuffled ids": (UNDATED.assign(ID=np.arange(60) * 7 % 60 + 5).to_csv(index=False), UNDATED),
    "row names": (UNDATED.rename(index="firm {}".format).to_csv(), UNDATED),
    "R's write.table": (UNDATED.to_csv(sep=" ", index_label=False), UNDATED),
    "decimal years": (
        UNDATED.set_axis(1991.496 + UNDATED.index / 260).to_csv(index_label="time"),
        UNDATED,
    ),
    "total": (UNDATED.to_csv() + "Total,1,2,3\n", UNDATED),
    "title": ("Prices, daily, adjusted\n" + UNDATED.to_csv(index=False), UNDATED),
    "numpy's header": ("# " + UNDATED.to_csv(sep=" ", index=False), UNDATED),
    "no header": (UNDATED.to_csv(index=False, header=False), NUMBERED),
    "pandas' names": (
        pd.DataFrame(UNDATED.to_numpy()).to_csv(),
        UNDATED.set_axis(list("012"), axis=1),
    ),
}


@pytest.mark.parametrize("layout", WITHOUT_DATES)
def test_a_layout_without_dates_changes_nothing(layout):
    text, expected = WITHOUT_DATES[layout]
    assert_table(read(text), expected)


@pytest.mark.parametrize(
    "names",
    [["7203", "6758", "9984"], ["LOW", "OPEN", "HD"], ["USD", "EUR", "NA"], ["=1+1", "a,b", "-x"]],
)
@pytest.mark.parametrize("table", [PRICES, UNDATED], ids=["dated", "undated"])
def test_names_are_kept_as_in_our_own_download(table, names):
    renamed = table.set_axis(names, axis=1)
    assert_table(read(csv_bytes(renamed)), renamed)


def test_every_digit_of_our_own_download_comes_back():
    table = RETURNS + np.random.default_rng(1).normal(size=RETURNS.shape) / 1e3
    assert_table(read(csv_bytes(table)), table)


def test_equal_names_are_numbered():
    assert list(read(written("Date,A,A,A (2)", ROW)).frame) == ["A", "A (3)", "A (2)"]


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ("Datum;Eröffnung;Schlusskurs;Stück", "table"),
        ("DATE;OPEN;CLOSE;VOLUME", "table"),
        ("timestamp;1. open;4. close;6. volume", "table"),
        ("日付;始値;終値;出来高", "table"),
        ("Index;JPM.Open;JPM.Adjusted;JPM.Volume", "JPM"),
        ("Price;Open;Close;Volume\nTicker;JPM;JPM;JPM\nDate;;;", "JPM"),
    ],
)
def test_a_single_instrument_gives_its_close(header, name):
    data = read(written(header, "{d:%F};{a};{b};{c}"))
    assert_table(data, PRICES[["JPM"]].set_axis([name], axis=1))


def test_a_field_can_be_chosen():
    assert_table(read(FIELDS.to_csv(), field="close"), PRICES + 1)
    assert read(FIELDS.to_csv(), field="all").frame.shape == FIELDS.shape
    with pytest.raises(InputError, match="no field Bid, only Open, Close and Adj Close"):
        read(FIELDS.to_csv(), field="Bid")
    with pytest.raises(InputError, match="no field Bid"):
        read(TEXT, field="Bid")


def test_a_long_table_with_several_unknown_columns_asks():
    text = LONG.rename(columns={"close": "sales"}).assign(costs=LONG["close"] / 2).to_csv()
    with pytest.raises(InputError, match="set field to sales, costs or all"):
        read(text)
    assert_table(read(text, field="costs"), PRICES / 2)


def test_a_long_table_may_have_numbers_for_tickers():
    permnos = {"AAPL": "14593", "JPM": "47896", "XOM": "11850"}
    text = LONG.replace(permnos).set_axis(["PERMNO", "PRC"], axis=1).to_csv()
    assert_table(read(text), PRICES.rename(columns=permnos))


def test_volume_is_a_variable_among_measurements():
    trees = UNDATED.set_axis(["Girth", "Height", "Volume"], axis=1)
    assert_table(read(trees.to_csv(index=False)), trees)


def test_a_second_table_is_named_and_can_be_chosen():
    text = TEXT + "\nDoubled\n" + (2 * PRICES).to_csv()
    assert_table(read(text))
    assert "Another table starts on line 65" in warnings_of(read(text))
    assert_table(read(text, header_row=64), 2 * PRICES)


def test_the_header_can_be_overruled():
    text = written(HEAD + "\nCode,a,b,c", ROW)
    assert list(read(text, header_row=2).frame) == ["a", "b", "c"]
    assert list(read(text, header_row=0).frame) == ["V1", "V2", "V3"]
    with pytest.raises(InputError, match="Line 99 is empty"):
        read(text, header_row=99)


def test_another_separator_can_be_given():
    assert_table(read(TEXT.replace(",", "~"), separator="~"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (written(HEAD, "{d:%F},{a:,},{b},{c}"), "Line 2 has 5 cells where the header has 4"),
        (TEXT.replace("1290.80", "1,290.80"), "Line 3 has 5 cells where the header has 4"),
        (TEXT.replace(".", ","), "Line 2 has 7 cells where the header has 4"),
        (TEXT.replace("117.07", "").replace(",", " "), "Line 3 has 3 cells"),
        (TEXT.replace("117.07", '"117.07'), "Line 3 opens a quotation mark"),
        (LONG.drop(columns="ticker").to_csv(), "no column says which instrument"),
        ("a,b\nx,y\nz,w\n", "No column holds numbers"),
        (HEAD, "No column holds numbers"),
        ("".join(LINES[:2]), "only 1 row"),
        (" \n", "is empty"),
        ('{"AAPL": [1, 2]}', "JSON"),
        ("<!DOCTYPE html><p>1,2", "web page"),
        (bytes(range(256)) * 4, "neither text"),
    ],
    ids=lambda value: value[:25] if len(value) < 45 else "",
)
def test_what_cannot_be_read_rightly_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)
