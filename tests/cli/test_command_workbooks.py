"""Workbooks as people keep them are read rightly, or refused with the cell that is wrong."""

import datetime
import io
import zipfile
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest
from command_runner import AS_EDGES, TOWN_BEST

NAMES = ["id", "parent", "profit", "cost"]
ROWS = [["hub", None, 0, 10], ["a", "hub", 2, 4], ["b", "a", 40, 6], ["c", "hub", 3, 5]]
# Saved by LibreOffice 7.4. The sheet "Town" has a title, formulas, a comment, a merged parent and
# a number typed as text. "Broken" has #DIV/0! in C3, and "Dated" a date in A3. "Old" is hidden.
SAVED = sorted((Path(__file__).parent / "workbooks").glob("town.*"))


def workbook(change=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in (sheets or {"Town": [NAMES, *ROWS]}).items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if change:
        change(book.worksheets[0])
    book.save(data := io.BytesIO())
    return data.getvalue()


def with_cell(place, value):
    return workbook(lambda sheet: sheet.__setitem__(place, value))


def edited(data, member, old, new):
    with (
        zipfile.ZipFile(io.BytesIO(data)) as source,
        zipfile.ZipFile(result := io.BytesIO(), "w") as target,
    ):
        for name in source.namelist():
            content = source.read(name)
            assert name != member or old in content
            target.writestr(name, content.replace(old, new, 1) if name == member else content)
    return result.getvalue()


def profits(*cells):
    return workbook(T=[NAMES, ["r", None, 0, 1], *([i, "r", c, 1] for i, c in enumerate(cells, 1))])


def test_titles_gaps_and_notes_at_the_side(prunus):
    rows = [["Plan, 2031\nsecond line"], [], [None, *NAMES], [], *([None, *row] for row in ROWS)]
    rows += [["# checked"]]
    book = workbook(lambda sheet: sheet.__setitem__("J6", "ask, again"), Town=rows, Empty=[])
    assert prunus.solve(book).totals == TOWN_BEST
    rows[6][3] = "many"
    assert 'in.csv:7: "many" in the column "profit"' in prunus.error(workbook(Town=rows))


@pytest.mark.parametrize(
    ("cells", "flags", "total"),
    [
        ([0.1, 0.2], [], "0.3"),
        ([1.234, "2,5", " 1.000,5 € "], [], "1004.234"),
        ([1.234, "1.234"], ["--decimal", ","], "1235.234"),
        ([1e22, "1,234.5", "-"], [], "10000000000000000001234.5"),
    ],
)
def test_numbers_and_numbers_typed_as_text(prunus, cells, flags, total):
    assert prunus.total(profits(*cells), *flags).json["profit"] == Fraction(total)


def test_text_that_may_have_thousands_is_not_guessed(prunus):
    assert "--decimal" in prunus.error(profits(0.5, "1.234"))


def test_a_binary_number_is_its_shortest_decimal(prunus):
    book = edited(profits(0.1), "xl/worksheets/sheet1.xml", b">0.1<", b">0.10000000000000001<")
    assert prunus.total(book).json["profit"] == Fraction("0.1")


@pytest.mark.parametrize(
    ("place", "value", "message"),
    [
        (
            "C3",
            datetime.date(2031, 5, 1),
            'C3 in the column "profit" is the date or time 2031-05-01',
        ),
        (
            "A5",
            datetime.datetime(2031, 1, 2),
            'A5 in the column "id" is the date or time 2031-01-02',
        ),
        ("D4", datetime.time(1, 30), "is the date or time 01:30:00"),
        ("B4", "#N/A", 'in.csv:4: the cell B4 in the column "parent" is the error #N/A'),
        ("C4", "=20*2", 'C4 in the column "profit" is a formula with no value'),
        ("C4", True, '"true" in the column "profit" is not a number'),
        ("A6", "Total", "otal"),
    ],
)
def test_cells_that_are_named(prunus, place, value, message):
    assert message in prunus.error(with_cell(place, value))


def test_a_formula_whose_zero_was_never_worked_out(prunus):
    book = edited(with_cell("C4", 0), "xl/worksheets/sheet1.xml", b"<v>0</v>", b"<f>9</f><v>0</v>")
    assert "a formula with no value" in prunus.error(book)


def test_dates_and_errors_in_other_columns_are_kept(prunus):
    rows = [[*NAMES, "note"], [*ROWS[0], datetime.date(2031, 5, 1)], [*ROWS[1], "#N/A"], *ROWS[2:]]
    assert prunus.solve(workbook(T=rows), "--output", "plan.csv").totals == TOWN_BEST
    assert [row["note"] for row in prunus.rows()] == ["2031-05-01", "#N/A", "", ""]


def test_a_unit_in_a_format_makes_no_date(prunus):
    def change(sheet):
        sheet["D3"].number_format = '[Red]0.0 "days"\\m'

    assert prunus.solve(workbook(change)).totals == TOWN_BEST


def test_merged_cells(prunus):
    rows = [NAMES, ROWS[0], ROWS[1], ROWS[3], ROWS[2]]
    assert prunus.solve(workbook(lambda s: s.merge_cells("B3:B4"), T=rows)).totals == TOWN_BEST
    assert "C4 in the column" in prunus.error(workbook(lambda s: s.merge_cells("C3:C4"), T=rows))


def test_hidden_rows_are_read_with_a_warning(prunus):
    result = prunus.solve(workbook(lambda sheet: sheet.row_dimensions.group(4, 4, hidden=True)))
    assert result.totals == TOWN_BEST and "even the 1 that the sheet hides" in result.err


def test_sheets(prunus):
    lines = [["from", "to", "cost"], ["hub", "a", 4], ["b", "a", 6], ["hub", "c", 5]]
    loads = [["id", "profit"], ["a", 2], ["b", 40], ["c", 3]]
    book = workbook(About=[["Read me"]], Lines=lines, Loads=loads)
    assert prunus.solve(book, *AS_EDGES).totals == TOWN_BEST
    book = workbook(Lines=lines, High=loads, Low=loads[:2])
    assert '"Lines", "High" and "Low"' in prunus.error(book, *AS_EDGES)
    assert prunus.solve(book, *AS_EDGES, "--nodes", "in.csv:high").totals == TOWN_BEST
    assert "say which to read" in prunus.error(workbook(A=[NAMES, *ROWS], B=[NAMES, *ROWS]))


@pytest.mark.parametrize("kind", ["ods", "xlsx"])
def test_as_libreoffice_saves_them(prunus, kind):
    (path,) = (path for path in SAVED if path.suffix == f".{kind}")
    assert prunus.run("ratio", f"{path}:Town", "--json").totals == TOWN_BEST
    assert "C3 in the column" in prunus.run("ratio", f"{path}:Broken", status=2).err
    assert "is the date or time 2031-01-02" in prunus.run("ratio", f"{path}:Dated", status=2).err
    assert prunus.run("ratio", f"{path}:Old", "--json").totals == (1, 1, 1)


@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.suffix)
def test_damage(prunus, path):
    data = path.read_bytes()
    member = "content.xml" if path.suffix == ".ods" else "xl/worksheets/sheet1.xml"
    stored = edited(data, member, b"?>", b"?>")
    for damaged in (
        data[: len(data) // 2],
        data[:-9],
        stored.replace(b">40<", b">41<"),
        edited(data, member, b"</", b"<"),
        edited(data, member, b"?>", b'?><!DOCTYPE a [<!ENTITY b "c">]>'),
    ):
        assert "damaged" in prunus.error(damaged)


def test_repeated_cells_are_refused_past_the_limit(prunus):
    repeated = b'<table:table-row table:number-rows-repeated="999999999" '
    book = edited(SAVED[0].read_bytes(), "content.xml", b"<table:table-row ", repeated)
    assert "more than the limit of 64 MiB" in prunus.error(book)
