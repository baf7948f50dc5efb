"""Help, mistakes on the command line, and faults in a node table."""

import re
import shlex

import pytest
from command_runner import HEADER, TOWN, TOWN_EDGES


def test_version(prunus):
    assert re.fullmatch(r"prunus \d+\.\d+\.\d+\n", prunus.run("--version").out)


def test_every_example_in_the_help_gets_as_far_as_opening_its_file(prunus):
    commands = re.findall(r"^  prunus (\w+) ", prunus.run("--help").out, re.MULTILINE)
    assert {"ratio", "net"} <= set(commands)
    for command in commands:
        examples = re.findall(r"^  prunus (.*)", prunus.run(command, "--help").out, re.MULTILINE)
        assert examples
        for example in examples:
            assert "cannot open" in prunus.run(*shlex.split(example), status=2).err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "Usage: prunus COMMAND FILE"),
        ("ration t.csv", 'did you mean "ratio"'),
        ("ratio", "needs a FILE"),
        ("ratio t.csv u.csv", "takes one FILE"),
        ("ratio nowhere.csv", "nowhere.csv: cannot open it"),
        ("ratio .", "cannot read it"),
        ("ratio t.csv --rootcost 5", 'did you mean "--root-cost"'),
        ("ratio t.csv --price 5", "there is no option --price"),
        ("ratio t.csv --root-cost", "--root-cost needs a value"),
        ("ratio t.csv --output --json", "--output needs a value"),
        ("ratio t.csv --root-cost 1 --root-cost 2", "more than once"),
        ("net t.csv --price nan", '--price: "nan" is not a number'),
        ("net t.csv --price 1/0", "--price"),
        ("ratio t.csv --ties big", '"largest" and "smallest"'),
        ("ratio t.csv --threads 0", "--threads"),
        ("ratio t.csv --snap -1", "negative"),
        ("ratio t.csv --separator ab", "--separator"),
        ("ratio t.csv --decimal x", "--decimal"),
        ("ratio t.csv --encoding klingon", "is not known"),
        ("ratio t.csv --unit-cost --cost cost", "not both"),
        ("ratio t.csv --require HUB", 'did you mean "hub"'),
        ("ratio t.csv --root a", "it has a parent"),
        ("ratio t.csv --profit proft", 'did you mean "profit"'),
        ("ratio t.csv --by area", 'there is no column "area"'),
        ("ratio t.csv --output plan.shp", ".geojson or .gpkg, not .shp"),
        ("ratio - --nodes -", "only one file"),
        ("ratio e.csv", "--root"),
        ("ratio e.csv --root hub", "--nodes"),
    ],
)
def test_usage_errors(prunus, words, message):
    prunus.write("t.csv", TOWN)
    prunus.write("e.csv", TOWN_EDGES)
    result = prunus.run(*words.split(), status=2)
    assert message in result.err and result.out == ""


def test_an_unknown_parent(prunus):
    assert prunus.error(HEADER + "C09,,0,1\nH17,C9,1,1\n") == (
        'prunus: in.csv:3: node "H17" has the parent "C9", which is not in the file '
        '(did you mean "C09"?)\n'
    )


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("a,,1,1\nb,a,1,1\nb,a,1,1\n", 'in.csv:4: the id "b" is repeated; it is first at in.csv:3'),
        ("1,,1,1\n2,1,1,1\n2,1,1,1\n", 'in.csv:4: the id "2" is repeated'),
        ("a,,1,1\nb,c,1,1\nc,b,1,1\n", "in.csv:3: the parents form a cycle of 2 nodes"),
        ("a,b,1,1\nb,a,1,1\n", '"a" -> "b" -> "a"'),
        ("a,,1,1\n,a,1,1\n", 'in.csv:3: the column "id" is empty'),
        ("a,,1,1\nb,a,many,1\n", 'in.csv:3: "many" in the column "profit" is not a number'),
        ("a,,1,inf\n", 'in.csv:2: "inf" in the column "cost" is not a number'),
        ("a,,NaN,1\n", '"NaN"'),
        ("a,,1,1\nb,a,1,\n", "in.csv:3: the cost is empty"),
        ("a,,1,1\nb,a,1\n", "in.csv:3: the cost is empty"),
        ("a,,1,1\nb,a,1,5,2\n", "in.csv:3: the row has 5 cells, but the header has 4"),
        ("a,,1,1\nExported on Monday\n", "in.csv:3: the row has 1 cell"),
        ("a,,1,1\nb,a,2,2\nTotal,,3,3\n", 'in.csv:4: "Total" looks like a row of sums'),
        ('a,,1,1\n"b,a,1,1\nc,a,1,1\n', "in.csv:3: a quotation mark opens a cell"),
        ('"a\r\n\r\n",,1,1\r\n\rb,x,1,1\n', "in.csv:6: "),
        ("a,,1,1\nb,\x1b[2J,1,1\n", '"\\x1b[2J"'),
        ("", "in.csv: the file is empty but for its header"),
    ],
)
def test_faults_name_their_line_and_cause(prunus, rows, message):
    assert message in prunus.error(HEADER + rows)


@pytest.mark.parametrize("content", ["", " \n\n", "\ufeff"])
def test_an_empty_file(prunus, content):
    assert prunus.error(content) == "prunus: in.csv: the file is empty\n"


def test_a_missing_column_lists_those_that_exist(prunus):
    error = prunus.error("Title\nid,parent,kW,cost\na,,1,1\n")
    assert (
        'in.csv:2: there is no column "profit"; the columns are "id", "parent", "kW" and "cost"'
        in error
    )
