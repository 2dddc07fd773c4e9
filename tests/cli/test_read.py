import csv

import pytest

from tests.data.tables import FILES
from vine.cli.main import main

CASES = sorted(path.name.removesuffix(".expected.csv") for path in FILES.glob("*.expected.csv"))
AMBIGUOUS = "Day;A;B\n01/02/2021;1,5;2\n02/02/2021;2,5;3\n03/02/2021;2;1\n"


def run(capsys, *words):
    status = main(list(map(str, words)))
    return status, *capsys.readouterr()


@pytest.mark.parametrize("case", CASES)
def test_each_vendors_layout_gives_its_table(capsys, case):
    status, table, notes = run(capsys, "read", *sorted((FILES / case).iterdir()))
    assert (status, table) == (0, (FILES / f"{case}.expected.csv").read_text(encoding="utf-8"))
    assert "The values are taken as" in notes


def test_odd_names_come_out_intact(capsys):
    path = FILES / "odd_names" / "prices.csv"
    printed, original = run(capsys, "read", path)[1], path.read_text()
    assert next(csv.reader(printed.splitlines()))[1:] == next(csv.reader(original.splitlines()))[1:]


@pytest.mark.parametrize("command", ["read", "fit"])
def test_a_doubt_names_the_flag_that_settles_it(capsys, tmp_path, command):
    (tmp_path / "a.csv").write_text(AMBIGUOUS)
    assert run(capsys, command, tmp_path / "a.csv") == (
        2,
        "",
        'a.csv: Dates such as "01/02/2021" can be read day first and month first, so set '
        "--date-order to dmy or mdy.\n",
    )


def test_every_decision_has_a_flag(capsys, tmp_path):
    (tmp_path / "a.csv").write_text("Title;x;y\n" + AMBIGUOUS)
    flags = (
        "--separator semicolon --decimal comma --date-order mdy --header-row 1 --encoding latin-1 "
        "--data-kind measurements --unit percent --field all --columns y,x --start 2021-02-01 "
        "--end 2021-02-28"
    )
    _, table, notes = run(capsys, "read", tmp_path / "a.csv", *flags.split())
    assert table == "date,y,x\n2021-02-02,0.03,0.025\n"
    assert "taken as measurements, as asked" in notes


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("A\n" + "\n".join(map(str, range(20, 90, 3))), "only one, A"),
        ("A,B\nx,y\n", "No column holds numbers"),
        ("A,B\n1.5,2\n3,1\n2,7\n", "but the data have only 3"),
    ],
)
def test_unusable_data_end_a_command_with_one_sentence(capsys, tmp_path, text, cause):
    (tmp_path / "a.csv").write_text(text)
    status, _, said = run(capsys, "fit", tmp_path / "a.csv")
    assert (status, said.count("\n")) == (2, 1)
    assert cause in said
