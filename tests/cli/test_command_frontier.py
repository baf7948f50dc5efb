"""frontier and rollout."""

from fractions import Fraction

import pytest
from command_runner import HEADER, ROOT
from test_command_real_networks import EPRI, IEEE, solve

STREET = ROOT / "examples/street.csv"
# `a` pays at high prices for the refund on `b`, and at low ones for the cost of `c`.
MIXED = HEADER + "r,,0,5\na,r,-4,0\nb,a,0,-2\nc,a,0,1\n"


def corners(listing):
    return [(item["profit"], item["cost"]) for item in listing]


def test_pieces_with_their_prices(prunus):
    assert prunus.solve(MIXED, "--events", "events.csv", command="frontier").json == {
        "status": "optimal",
        "exact": True,
        "pieces": [
            {"profit": -4, "cost": 3, "price_low": 2, "price_high": None},
            {"profit": 0, "cost": 5, "price_low": -4, "price_high": 2},
            {"profit": -4, "cost": 6, "price_low": None, "price_high": -4},
        ],
    }
    events = [tuple(row.values()) for row in prunus.rows("events.csv")]
    assert events[:2] == [("", "b", "prune"), ("-4", "a", "prune")]
    assert set(events[2:4]) == {("0", "b", "unprune"), ("0", "c", "prune")}
    assert events[4:] == [("2", "a", "unprune")]


@pytest.mark.parametrize(
    ("flags", "costs"),
    [
        (("--min-price", "0.8", "--max-price", "2.6"), [16, 20, 28]),
        (("--min-price", "7/8", "--max-price", "2.5"), [20]),
        (("--min-price", "3", "--max-price", "3"), [10, 16]),
        (("--max-price", "-5"), [36]),
        (("--minimize",), [10, 16, 21, 25, 28, 32, 34, 36]),
        (("--minimize", "--max-price", "0.3"), [10, 16, 21]),
    ],
)
def test_a_range_of_prices(prunus, flags, costs):
    answer = prunus.run("frontier", STREET, "--json", "--output", "plan.csv", *flags).json
    assert [piece["cost"] for piece in answer["pieces"]] == costs
    assert [int(row["cost"]) for row in prunus.rows()] == costs


def test_the_hull(prunus):
    answer = prunus.solve(MIXED, "--hull", command="frontier").json
    assert corners(answer["hull"]) == [(-4, 3), (0, 5), (-4, 6)]


def test_an_empty_range_of_prices(prunus):
    assert "above" in prunus.error(MIXED, "--min-price", 2, "--max-price", 1, command="frontier")


@pytest.mark.parametrize(("words", "pieces"), [(IEEE, 15), (EPRI, 173)])
def test_the_rollout_of_a_feeder_passes_every_corner(prunus, data, words, pieces):
    frontier = solve(prunus, data, "frontier", *words).json["pieces"]
    assert len(frontier) == pieces
    steps = solve(prunus, data, "rollout", *words, "--output", "plan.csv").json["steps"]
    built, totals = {""}, []
    for row in prunus.rows():
        assert row["parent"] in built
        built.add(row["id"])
        totals.append((Fraction(row["total_profit"]), Fraction(row["total_cost"])))
    assert set(corners(frontier)) <= set(totals)
    assert tuple(map(sum, zip(*corners(steps), strict=True))) == totals[-1]


def test_a_rollout_under_constraints(prunus):
    flags = ("--require", "mill", "--forbid", "high", "--output", "plan.csv", "--json")
    steps = prunus.run("rollout", STREET, *flags).json["steps"]
    assert corners(steps) == [(1, 21), (7, 2), (2, 3)]
    assert [step["break_even"] for step in steps][:2] == [None, Fraction(7, 2)]
    assert [row["step"] for row in prunus.rows()] == ["0", "0", "0", "1", "2", "", "", ""]


def test_a_rollout_refuses_a_negative_cost(prunus):
    assert 'in.csv:4: node "b" has a negative cost' in prunus.error(MIXED, command="rollout")
