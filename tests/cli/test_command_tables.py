"""Each form of a table gives the answer of the clean one, or says what is in doubt."""

import gzip
import random
from fractions import Fraction

import pytest
from command_runner import HEADER, TOWN, TOWN_BEST, star

LINES = TOWN.splitlines()
ACCENTED = TOWN.replace("hub", "Zürich €")


def each_line(change):
    return "".join(change(i, line) + "\n" for i, line in enumerate(LINES))


def quoted(line):
    return ",".join(f'"{cell}"' for cell in line.split(","))


FORMS = {
    "semicolons": TOWN.replace(",", ";"),
    "tabs": TOWN.replace(",", "\t"),
    "bars": TOWN.replace(",", "|"),
    "sep line": "sep=^\n" + TOWN.replace(",", "^"),
    "crlf": TOWN.replace("\n", "\r\n"),
    "cr": TOWN.replace("\n", "\r"),
    "no last line end": TOWN.strip(),
    "quoted": each_line(lambda _, line: quoted(line)),
    "quoted line breaks": each_line(lambda _, line: line + ',"x,\n""y"",1,1\n"'),
    "quotes within an id": TOWN.replace("hub,,", '"6"" pipe",,').replace("hub", '6" pipe'),
    "an id that opens with quotes": TOWN.replace("hub", '"Old" Street'),
    "titles": 'Plan for "the town; 2025\n\n# id, cost and so on,,,\n' + TOWN,
    "a header as a comment": "# " + TOWN,
    "comments among the rows": TOWN.replace("b,a", "# checked, twice\n#\nb,a"),
    "ids like comments": TOWN.replace("hub", "#1"),
    "empty rows": TOWN.replace("\n", "\n\n,,,\n  \n"),
    "padding": each_line(lambda _, line: " " + line.replace(",", " \u00a0,\t ") + " "),
    "padded quotes": each_line(lambda _, line: quoted(line).replace(",", " , ")),
    "any case": TOWN.replace(HEADER, "ID,Parent,PROFIT,Cost\n"),
    "pandas index": each_line(lambda i, line: f"{i or ''},{line}"),
    "R's write.csv": each_line(lambda i, line: f'"{i or ""}",{line}'),
    "R's write.table": each_line(lambda i, line: f'"{i}",{line}' if i else quoted(line)),
    "trailing separators": each_line(lambda i, line: line + "," * i),
    "other order": each_line(lambda _, line: ",".join(reversed(line.split(",")))),
    "a code fence": "```csv\n" + TOWN + "```\n",
    "gzip": gzip.compress(TOWN.encode()),
    "joined gzip": gzip.compress(TOWN[:30].encode()) + gzip.compress(TOWN[30:].encode()),
    "gzip of UTF-16": gzip.compress(TOWN.encode("utf-16")),
}


@pytest.mark.parametrize("form", FORMS)
def test_forms(prunus, form):
    result = prunus.solve(FORMS[form])
    assert (result.totals, result.err) == (TOWN_BEST, "")


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(prunus, encoding):
    result = prunus.solve(ACCENTED.encode(encoding), "--output", "plan.csv")
    assert prunus.selected() == {"Zürich €", "a", "b"}
    assert ("Windows-1252" in result.err) == (encoding == "cp1252")


def test_flags_override_the_guesses(prunus):
    table = TOWN.replace("hub", "Łódź").replace(",", ":").encode("cp1250")
    prunus.solve(table, "--encoding", "windows-1250", "--separator", ":", "--output", "plan.csv")
    assert "Łódź" in prunus.selected()
    assert "in.csv:2: this is not UTF-8" in prunus.error(table, "--encoding", "utf-8")


@pytest.mark.parametrize(
    "content", [TOWN.encode(), gzip.compress(TOWN.encode())], ids=["plain", "gzip"]
)
def test_standard_input(prunus, content):
    assert prunus.run("ratio", "-", "--json", input=content).totals == TOWN_BEST


def test_other_names_are_noted(prunus):
    result = prunus.solve(TOWN.replace(HEADER, "Node ID,parent_id,Revenue,capex\n"))
    assert result.totals == TOWN_BEST
    assert 'the column "Revenue" is taken as "profit"' in result.err


def test_rival_columns_need_a_flag(prunus):
    table = "id,parent,profit,weight,length\na,,6,2,3\n"
    assert "choose with --cost" in prunus.error(table)
    assert prunus.solve(table, "--cost", "LENGTH").totals == (6, 3, 1)
    assert "rename one" in prunus.error("id,parent,profit,cost,cost\na,,6,2,3\n")


@pytest.mark.parametrize(
    ("cells", "separator", "total"),
    [
        (["1,5", "2,250"], ";", "3.75"),
        (["1,5", "2"], ",", "3.5"),
        (["1.5", "2.250"], ";", "3.75"),
        (["1.234", "2"], ",", "3.234"),
        (["1,234.5", "2,000"], ",", "3234.5"),
        (["1.234,5", "2.000"], ";", "3234.5"),
        (["1,234,567", "1,001"], ",", "1235568"),
        (["2,500", "300"], ",", "2800"),
        (["1 234,5", "1\u202f000", "1\u00a0000"], ";", "3234.5"),
        (["1'234.5", "12,34,567"], ",", "1235801.5"),
        (["0,125", "1,001"], ";", "1.126"),
        (["$1,234", "-$5", "$ -"], ",", "1229"),
        (["12,50 €", "€ 3"], ";", "15.5"),
        (["EUR 5", "2 EUR"], ",", "7"),
        (["1e3", "2.5E-1", "+.5", "5."], ",", "1005.75"),
        (["1,5E+02"], ";", "150"),
        (["12%", "0.5 %"], ",", "0.125"),
        (["(1,200.50)", "($3)", "7-", "\u22122"], ",", "-1212.5"),
        (
            ["999999999999999999", "9999999999999999999", "0.123456789012345678"],
            ",",
            "10999999999999999998.123456789012345678",
        ),
    ],
)
def test_numbers(prunus, cells, separator, total):
    assert prunus.total(star(cells, separator)).json["profit"] == Fraction(total)


@pytest.mark.parametrize(
    ("cell", "separator", "with_point", "with_comma"),
    [
        ("1,234", ",", "1234", "1.234"),
        ("1,234", ";", "1234", "1.234"),
        ("1.234", ";", "1.234", "1234"),
    ],
)
def test_a_doubtful_mark_needs_the_flag(prunus, cell, separator, with_point, with_comma):
    table = star([cell], separator)
    error = prunus.error(table)
    assert f'in.csv:3: "{cell}"' in error and "--decimal" in error
    assert prunus.total(table, "--decimal", ".").json["profit"] == Fraction(with_point)
    assert prunus.total(table, "--decimal", ",").json["profit"] == Fraction(with_comma)


def test_another_column_settles_the_mark(prunus):
    result = prunus.total("id;parent;profit;cost\na;;1.234;2,5\n")
    assert result.totals == (1234, Fraction("2.5"), 1)
    assert "decimal comma" in result.err


@pytest.mark.parametrize("cells", [["1.5", "2,5"], ["$5", "€5"]])
def test_a_mixed_column_names_both_lines(prunus, cells):
    error = prunus.error(star(cells))
    assert "in.csv:4" in error and "in.csv:3" in error


@pytest.mark.parametrize(
    "cell", ["1,23,4", "1.2.3", "12 34", "1e", "--5", "(-5)", "0x10", "5 m", "$", "1:2", "1/2"]
)
def test_what_is_no_number(prunus, cell):
    assert "is not a number" in prunus.error(star([cell]))


def test_empty_profits_are_counted(prunus):
    result = prunus.total(HEADER + "r,,1,\na,r,,1\nb,r,NA,1\n")
    assert result.totals == (1, 2, 3)
    assert "warning: in.csv:3: 2 empty profits" in result.err


@pytest.mark.parametrize("parent", ["", "NA", "NULL", "-1", "-1.0", "hub", "0", "None"])
def test_ways_to_write_a_root(prunus, parent):
    assert prunus.solve(TOWN.replace("hub,,", f"hub,{parent},")).totals == TOWN_BEST


def test_an_id_wins_over_the_ways_to_write_a_root(prunus):
    prunus.solve(HEADER + "0,,1,1\nNA,0,1,1\nx,NA,1,1\n", "--output", "plan.csv")
    assert [row["parent"] for row in prunus.rows()] == ["", "0", "NA"]


def test_ids_are_text_but_a_float_finds_its_integer(prunus):
    prunus.solve(
        HEADER + "7,,1,1\n07,7.0,1,1\n8,07,1,1\n99999999,8,1,1\n9,99999999,1,1\n",
        "--output",
        "plan.csv",
    )
    assert [row["parent"] for row in prunus.rows()] == ["", "7", "07", "8", "99999999"]


@pytest.mark.parametrize(
    ("start", "advice"),
    [
        (b"PK\3\4....xl/workbook.xml", "damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "Excel workbook"),
        (b"\0\0\x27\x0a\0\0\0\0", "a shapefile needs the .shx file"),
        (b"SQLite format 3\0....GPKG", "GeoPackage"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "this is neither text"),
        (gzip.compress(TOWN.encode())[:-12], "cut short"),
    ],
    ids=["xlsx", "xls", "shp", "gpkg", "png", "cut gzip"],
)
def test_other_formats_are_recognised(prunus, start, advice):
    assert advice in prunus.error(start)


@pytest.fixture(scope="module")
def large_rows():
    """Megabytes, in which most line ends are inside cells whose text looks like rows."""
    generator = random.Random(2)
    note = '"' + "ghost,n0,1000,1,\n" * 3 + 'ghost,n0,1,1,"'
    rows = [
        f"n{i},n{generator.randrange(i)},{i % 97}.5,2,{note}\n" + "\n" * (i % 3)
        for i in range(1, 40000)
    ]
    generator.shuffle(rows)
    return ["id,parent,profit,cost,note\nn0,,0,2,\n", *rows]


def test_threads_change_no_answer(prunus, large_rows):
    plans = set()
    for threads in (1, 2, 7):
        result = prunus.total("".join(large_rows), "--threads", threads, "--output", "plan.csv")
        assert result.totals == (sum(i % 97 + 0.5 for i in range(1, 40000)), 80000, 40000)
        plans.add((prunus.folder / "plan.csv").read_bytes())
    assert len(plans) == 1


@pytest.mark.parametrize(
    "fault", ["x{},nowhere,1,1,\n", "x{},n0,word,1,\n", "x{},n0,1,1,,extra\n", "n0,n{},1,1,\n"]
)
def test_threads_change_no_error(prunus, large_rows, fault):
    before = "".join(large_rows[:20000])
    table = before + fault.format(1) + "".join(large_rows[20000:]) + fault.format(2)
    line = before.count("\n") + 1
    for threads in (1, 5):
        assert f"in.csv:{line}: " in prunus.error(table, "--threads", threads)


@pytest.mark.parametrize(
    ("cells", "separator"), [(["1.200 €"], "\t"), (["1.200 €"], ","), (["1.200", "0", "5"], "\t")]
)
def test_a_point_that_may_mark_thousands_needs_the_flag(prunus, cells, separator):
    table = star(cells, separator)
    assert "--decimal" in prunus.error(table)
    assert prunus.total(table, "--decimal", ",").json["profit"] >= 1200


def test_a_row_behind_a_comment_sign_is_not_taken_for_a_node(prunus):
    assert "in.csv:6: the row starts like a comment" in prunus.error(TOWN + "# old,hub,900,1\n")
    assert prunus.total(TOWN + '"# old",hub,900,1\n').totals == (945, 26, 5)


def test_a_row_of_sums_in_german(prunus):
    assert "row of sums" in prunus.error(TOWN + "Summe,,45,25\n")
