"""One table in layouts modelled on those of further vendors, with made-up values beside it."""

import pandas as pd
import pytest

from tests.data.tables import (
    CLEAN,
    PRICES,
    RETURNS,
    assert_table,
    read,
    rows_of,
    warnings_of,
    workbook,
    written,
    zipped,
)
from vine import InputError

HEAD = "Date,AAPL,JPM,XOM"
TEXT = CLEAN.decode()
NUMBERS = {"AAPL": 14593, "JPM": 47896, "XOM": 11850}


def lines(name, row):
    """Fill in the date d, the wanted price p, other prices o, h, l and c, a volume v and so on."""
    return "".join(
        row.format(
            **dict(zip("ohlc", (round(p * k, 2) for k in (0.99, 1.02, 0.97, 1.1)), strict=True)),
            d=d, p=p, t=name, k=NUMBERS[name], v=100_000 + i * 7919 % 5000, s=d.value // 10**9,
        )
        + "\n"
        for i, (d, p) in enumerate(PRICES[name].items())
    )  # fmt: skip


def files(header, row):
    return {f"{name}.csv": f"{header}\n{lines(name, row)}" for name in PRICES}


def long(header, row):
    return f"{header}\n" + "".join(lines(name, row) for name in PRICES)


def dated(write):
    """Newest first, so that dates which go unread turn the table round."""
    day = write if callable(write) else write.format
    return written(HEAD, lambda d, a, b, c: f'"{day(d)}",{a},{b},{c}', PRICES[::-1])


def days_since(zero):
    return dated(lambda day: day.toordinal() - pd.Timestamp(zero).toordinal())


OHLC = "{o},{h},{l},{p},{v}"
LAYOUTS = {
    "CRSP": long("PERMNO,date,TICKER,COMNAM,PRC,VOL", "{k},{d:%Y%m%d},{t},{t} INC,{p},{v}"),
    "CRSP, new": long("PERMNO,Ticker,DlyCalDt,DlyPrc,DlyVol", "{k},{t},{d:%F},{p},{v}"),
    "Compustat": long("gvkey,iid,datadate,tic,cshtrd,prccd", "{k},01,{d:%m/%d/%Y},{t},{v},{p}"),
    "tidyquant": long("symbol,date,open,close,adjusted", "{t},{d:%F},{o},{c},{p}"),
    "Polygon": long("ticker,volume,open,close,window_start", "{t},{v},{o},{p},{s}000000000"),
    "Polygon, short": files("v,o,c,h,l,t", "{v},{o},{p},{h},{l},{s}000"),
    "Tiingo": files("date,close,adjClose,divCash", "{d:%F}T00:00:00.000Z,{c},{p},0.0"),
    "Yahoo, pasted": files(
        "Date\tOpen\tClose Close price adjusted for splits.\tAdj Close Adjusted close price too",
        "{d:%b %d, %Y}\t{o:,}\t{c:,}\t{p:,}",
    ),
    "MetaTrader": files("", "{d:%Y.%m.%d},00:00," + OHLC),
    "Binance": files("", "{s}000," + OHLC + ",{s}999,{v},0"),
    "long without a header": long("", "{t},{d:%Y%m%d}," + OHLC),
    "Refinitiv": files("Date,TRDPRC_1,HIGH_1,LOW_1,BID", "{d:%F},{p},{h},{l},{o}"),
    "a fund": files("As Of,NAV per Share,Shares Outstanding", '"{d:%b %d, %Y}",{p},{v}'),
    "quotes": files("Date,Bid,Ask,Mid", "{d:%F},{l},{h},{p}"),
    "names above the values": written(
        ",AAPL,,,JPM,,,XOM\nPX_LAST,Date,,PX_LAST,Date,,PX_LAST,Date",
        "{a},{d:%F},,{b},{d:%F},,{c},{d:%F}",
    ),
    "names in the middle": written(
        ",,AAPL,,,JPM,,,XOM,\nDate" + ",Open,High,Close" * 3, "{d:%F},1,2,{a},3,4,{b},5,6,{c}"
    ),
    "volumes between": written(
        "Date,AAPL,AAPL_vol,JPM,JPM_vol,XOM", "{d:%F},{a},{d.day}000,{b},{d.month}0,{c}"
    ),
    "cells as formulas": written(HEAD, '="{d:%F}",="{a}",="{b}",="{c}"'),
    "whole lines in quotes": written(f'"{HEAD}"', '"{d:%F},{a},{b},{c}"'),
    "whole lines in cells": {"a.xlsx": workbook(one=[[line] for line in TEXT.splitlines()])},
    "padded": written("Date     AAPL   JPM   XOM", "{d:%d %b %Y}  {a:8.2f}  {b:8.2f}  {c:7.2f}"),
    "under each other": "".join(
        f"{t}\nDate,Open,Close\n" + lines(t, "{d:%F},{o},{p}") + "\n" for t in PRICES
    ),
    "a sheet a period": {"a.xlsx": workbook(one=rows_of(PRICES[:30]), two=rows_of(PRICES[30:]))},
    "a folder an instrument": {
        "a.zip": zipped(
            {f"{t}/prices.csv": "Date,Close\n" + lines(t, "{d:%F},{p}") for t in PRICES}
        )
    },
    "a file a day": {
        f"{day:%F}.csv": "SYMBOL,CLOSE,TIMESTAMP\n"
        + "".join(f"{name},{price},{day:%d-%b-%Y}\n" for name, price in row.items())
        for day, row in PRICES.iterrows()
    },
    "a ticker in another case": long("date,ticker,close", "{d:%F},{t},{p}").replace(
        "AAPL", "aapl", 1
    ),
    "Stata's days": days_since("1960-01-01"),
    "R's days": days_since("1970-01-01"),
    "MATLAB's days": dated(lambda day: day.toordinal() + 366),
    **{
        spelling: dated(spelling)
        for spelling in (
            "{:%y%m%d}",
            "{:%d%m%Y}",
            "{:%m%d%Y}",
            "{:%Y%m%d}.0",
            "{:%Y%m%d}160000",
            "{:%Y%m%d}T160000Z",
            "{:%a %b %d %Y} 00:00:00 GMT+0100 (Central European Standard Time)",
            "{:%a %b %d 00:00:00 EST %Y}",
            "{:%d%b%Y}:00:00:00",
            "{:%a, %d.%m.%Y}",
            "{:%Y. %m. %d.}",
            "X{:%Y.%m.%d}",
        )
    },
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_vendors_layout_changes_nothing(layout):
    data = read(LAYOUTS[layout])
    assert_table(data)
    assert (data.kind, warnings_of(data)) == ("prices", "")


def test_prices_under_unknown_headings_ask_for_the_close():
    finnish = files("Päivä,Avaus,Ylin,Alin,Päätös,Vaihto", "{d:%F}," + OHLC)
    with pytest.raises(InputError, match="with Päätös as its close, so set field"):
        read(finnish)
    assert_table(read(finnish, field="Päätös"))


def test_closes_side_by_side_without_names_all_stay():
    data = read(written("Date,Open,Close,Open,Close,Open,Close", "{d:%F},1,{a},2,{b},3,{c}"))
    assert_table(data, PRICES.set_axis(["V1", "V2", "V3"], axis=1))


def test_portfolios_are_not_taken_for_quotes():
    terciles = RETURNS.set_axis(["Low", "Mid", "High"], axis=1)
    assert_table(read(terciles.to_csv()), terciles)


def test_gross_returns_are_not_taken_for_prices():
    assert read((1 + RETURNS).to_csv()).kind == "measurements"


def test_a_months_subtotal_is_no_day():
    data = read(TEXT.replace("2021-02-01", "Jan 2021,1280.2,125.1,42.3\n2021-02-01"))
    assert_table(data)
    assert '"Jan 2021" on line 21' in warnings_of(data)


@pytest.mark.parametrize("spelling", ["{:%Y%j}", "week {:%W of %Y, day %u}"])
def test_dates_that_cannot_be_read_are_never_a_series(spelling):
    with pytest.raises(InputError, match="cannot be read, so write them like"):
        read(dated(spelling))
