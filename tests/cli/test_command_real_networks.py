"""Public networks, against answers from exact arithmetic and from HiGHS."""

from fractions import Fraction

import pytest

IEEE = ("ieee-european-lv", "--root", "1", "--root-cost", "200")
EPRI = ("epri-ckt5", "--root", "_MDV_SUB_1_LSB", "--root-cost", "5000")


def solve(prunus, data, command, folder, *flags, edges="edges.csv", nodes="nodes.csv"):
    return prunus.run(
        command, data / folder / edges, "--nodes", data / folder / nodes, "--json", *flags
    )


@pytest.mark.parametrize(
    ("command", "words", "profit", "cost", "nodes"),
    [
        ("ratio", IEEE, "432.486485", "1213.012446", 597),
        ("ratio", (*IEEE, "--ties", "smallest"), "432.486485", "1213.012446", 597),
        ("net", (*IEEE, "--price", "0.3"), "478.104518", "1360.973634", 696),
        ("ratio", EPRI, "4286.46287999999999", "46575.719423", 1485),
        ("ratio", (*EPRI, "--ties", "smallest"), "4286.46287999999999", "46575.719423", 1472),
        ("net", (*EPRI, "--price", "0.08"), "5331.26117800000004", "58528.756045", 1908),
    ],
)
def test_feeders(prunus, data, command, words, profit, cost, nodes):
    result = solve(prunus, data, command, *words)
    assert result.totals == (Fraction(profit), Fraction(cost), nodes)
    assert result.json["status"] == "optimal"


def test_the_ieee_feeder_as_published(prunus, data):
    flags = ("--from", "Bus1", "--to", "Bus2", "--cost", "Length", "--id", "Bus", "--profit", "kW")
    result = solve(prunus, data, "ratio", *IEEE, *flags, edges="Lines.csv", nodes="Loads.csv")
    assert result.totals == (54, Fraction("1359.454934"), 695)


def test_an_edge_for_each_phase(prunus, data):
    result = solve(prunus, data, "ratio", *EPRI, edges="edges-per-phase.csv")
    assert result.json == solve(prunus, data, "ratio", *EPRI).json
    assert "14 repeated edges" in result.err


def test_the_water_network_as_published(prunus, data):
    flags = (
        "--from",
        "start_node_name",
        "--to",
        "end_node_name",
        "--cost",
        "length",
        "--id",
        "name",
    )
    flags += ("--profit", "base_demand", "--root", "O-Pump-2", "--root-cost", "5000")
    result = solve(
        prunus,
        data,
        "ratio",
        "ky4-water",
        *flags,
        edges="ky4_pipes.geojson",
        nodes="ky4_junctions.geojson",
    )
    assert result.json["ratio"] >= Fraction("5.09528e-7")
    assert "3 nodes cannot be reached" in result.err


@pytest.mark.parametrize(
    ("command", "words", "shortest", "spanning", "precision"),
    [
        ("net", "cologne1-i101M2-fibre --root 1", 222281.264697, 181060.495824, 1e-6),
        (
            "ratio",
            "topotherm-district-heat --root Node_00259 --root-cost 500",
            772.793827,
            826.675874,
            1e-6,
        ),
        ("ratio", "ky4-water --root R-1 --root-cost 5000", 4.748135e-7, 5.326994e-7, 1e-13),
    ],
)
def test_networks_with_loops(prunus, data, command, words, shortest, spanning, precision):
    values = {"shortest-path": shortest, "min-spanning": spanning}
    for loops, value in values.items():
        answer = solve(prunus, data, command, *words.split(), "--loops", loops).json
        assert float(answer[command]) == pytest.approx(value, abs=precision)
        assert answer["status"] == "optimal-for-tree" and values[answer["tree"]] == value
