"""SteinLib's .stp files."""

import csv
import gzip
import json
from fractions import Fraction

import pytest

GRAPH = "SECTION Graph\nNodes 5\nEdges 4\nE 1 2 100\nE 1 3 100\nE 2 3 10\nE 3 4 7.5\nEND\n"
OPENING = '33D32945 STP File, STP Format Version 1.0\n\nSECTION Comment\nName "a # b"\nEND\n\n'


def instance(*terminals, graph=GRAPH, more=""):
    lines = "".join(line + "\n" for line in terminals)
    return f"{OPENING}{graph}SECTION Terminals\nTerminals {len(terminals)}\n{lines}END\n{more}EOF\n"


ROOTED = instance("RootP 1", "TP 2 80", "TP 3 80")
BARE = "SECTION Graph\nNodes 4\nEdges 3\nE 1 2\nE 2 3\nE 3 4\nEND\n"


def net(prunus, content, *flags):
    answer = prunus.solve(content, *flags, command="net", name="in.stp").json
    assert answer["status"] == "optimal"
    return answer["net"]


@pytest.mark.parametrize(
    ("content", "value"),
    [
        (ROOTED, 50),
        (ROOTED.replace("Terminals 3", "Terminals 2"), 50),
        (instance("TP 2 80", "TP 3 80"), 150),
        (instance("TP 2 80", "TP 5 151"), 151),
        (instance("RootP 5", "TP 2 80"), 0),
        (instance("T 1", "T 2", "T 4"), -117.5),
        (instance("RootP 1", "TF 4", "TP 2 80"), -37.5),
        (instance("T 1", "T 4", more="SECTION NodeWeights\n" + "NW 2\n" * 5 + "END\n"), -113.5),
        (instance("T 1 5", "T 2 -3", "T 3 4", "T 4 -1e-1", graph=BARE), 6),
        (instance("T 1 -5", "T 2 -3", "T 3 -4", "T 4 -2", graph=BARE), -2),
    ],
)
def test_each_kind_of_problem(prunus, content, value):
    assert net(prunus, content) == value


@pytest.mark.parametrize(
    "content",
    [
        ROOTED.replace("\n", "\r\n"),
        ROOTED.replace("\n", "\r"),
        ROOTED.replace(" ", " \t").replace("\n", " # so\n"),
        ROOTED.lower(),
        ROOTED.removeprefix(OPENING).removesuffix("\nEOF\n"),
        ROOTED.encode("utf-16"),
        gzip.compress(ROOTED.encode()),
    ],
)
def test_ways_to_write_it(prunus, content):
    assert net(prunus, content) == 50


def test_flags_replace_the_root(prunus):
    assert net(prunus, ROOTED, "--any-root") == 150
    assert net(prunus, ROOTED, "--root", 4) == 142.5


def test_coordinates_reach_the_map(prunus):
    places = "SECTION Coordinates\nDD 1 500 0\nDD 2 0 500\nDD 3 7 7\nEND\nEOF"
    net(prunus, ROOTED.replace("EOF", places), "--output", "plan.geojson")
    features = json.loads((prunus.folder / "plan.geojson").read_text())["features"]
    assert features[1]["geometry"]["coordinates"] == [0, 500]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("E 1 3 100", "E 1 6 100", "in.stp:11: there is no node 6; they are 1 to 5"),
        ("E 1 3 100", "E 1 3 1,5", 'in.stp:11: "1,5" is not a number'),
        ("E 1 3 100", "E 1 3 1e999", 'in.stp:11: "1e999" is too large'),
        ("E 1 3 100", "E 1 -3 1", 'in.stp:11: "-3" is not a whole number'),
        ("E 1 3 100", "E 1 3", "in.stp:11: the edge has no cost"),
        ("E 1 3 100", "E 1 3 1 2", 'in.stp:11: the line should read "E NODE NODE COST"'),
        ("E 1 3 100", "A 1 3 100", "in.stp:11: arcs have a direction"),
        ("E 1 3 100", "HopLimit 3", 'in.stp:11: "HopLimit" is not understood'),
        ("E 1 3 100\n", "", "in.stp:13: the section should list 4 edges, but has 3"),
        ("Nodes 5\n", "", 'in.stp:9: a line "Nodes"'),
        ("TP 3", "TP 2", "in.stp:19: node 2 has a prize already"),
        ("TP 3 80", "RootP 3", "in.stp:19: a second root"),
        ("TP ", "T ", "in.stp:10: the edge has a weight and so have the T lines"),
        ("END\nEOF\n", "", "in.stp:15: this section has no END"),
        ("EOF\n", "EOF\nSECTION Graph\n", "in.stp:22: there is more after EOF"),
        (
            "EOF",
            "SECTION MaximumDegrees\nMD 1\nEND",
            "a kind of problem that prunus does not solve",
        ),
        ("SECTION Terminals", "SECTION Drawing", "there is no SECTION Terminals"),
    ],
)
def test_faults_name_their_line_and_cause(prunus, old, new, message):
    assert message in prunus.error(ROOTED.replace(old, new), name="in.stp")


def test_later_messages_point_into_the_file(prunus):
    error = prunus.error(ROOTED, "--loops", "refuse", name="in.stp")
    assert 'in.stp:11: the edge between "1" and "3" closes a loop' in error


@pytest.mark.parametrize("name", ["cologne1/i101M2", "PCSPG-JMP/K100.1", "PCSPG-CRR/C01-B"])
def test_published_instances(prunus, data, name):
    with open(data / "dimacs/optima.csv", newline="") as file:
        optima = {row["file"]: row["best_net"] for row in csv.DictReader(file)}
    answer = prunus.run("net", data / f"dimacs/{name}.stp.gz", "--json").json
    assert (answer["net"], answer["status"]) == (Fraction(optima[f"{name}.stp.gz"]), "optimal")
