from fractions import Fraction

import pytest
from command_runner import HEADER, TOWN
from test_command_real_networks import solve


def check(prunus, selected, *flags, town=TOWN, status=0):
    rows = "".join(f"{node},{int(node in selected.split())}\n" for node in ("c", "b", "a", "hub"))
    plan = prunus.write("plan.csv", "id,selected\n" + rows)
    return prunus.solve(town, "--plan", plan, *flags, command="check", status=status).json


@pytest.mark.parametrize(
    ("selected", "flags", "gap"),
    [
        ("hub a b", (), 0),
        ("hub a b c", (), Fraction(42, 20) - Fraction(45, 25)),
        ("hub a b", ("--price", "0.5"), Fraction(1, 2)),
        ("hub a b c", ("--price", "0.6"), 0),
        ("hub a", ("--max-cost", 19), 3),
        ("hub a c", ("--max-cost", 19), 0),
    ],
)
def test_the_gap(prunus, selected, flags, gap):
    answer = check(prunus, selected, *flags)
    assert (answer["valid"], answer["gap"]) == (True, gap)
    assert answer["status"] == ("feasible" if gap else "optimal")


@pytest.mark.parametrize(
    ("selected", "flags", "problem"),
    [
        ("hub b", (), 'plan.csv:3: node "b" is in the plan, but its parent is not'),
        ("a b", (), 'plan.csv:5: node "hub" must be in every plan'),
        ("hub a", ("--require", "c"), 'node "c" must be in every plan'),
        ("hub a b", ("--forbid", "b"), 'node "b" is forbidden'),
        ("hub a b", ("--max-cost", 19), "1 over the budget"),
    ],
)
def test_invalid_plans(prunus, selected, flags, problem):
    answer = check(prunus, selected, *flags, status=1)
    assert (answer["status"], answer["valid"], answer["gap"]) == ("invalid", False, None)
    assert problem in answer["problem"]


def test_a_plan_that_costs_nothing_has_no_gap_in_ratio(prunus):
    answer = check(prunus, "hub", town=TOWN.replace("hub,,0,10", "hub,,0,0"))
    assert (answer["valid"], answer["gap"], answer["bound"]) == (True, None, Fraction(42, 10))


@pytest.mark.parametrize(
    "plan",
    [
        "\ufeffSelected;ID;note\r\nTRUE;b;\r\nFALSE;c;\r\nTRUE;hub;ours\r\nTRUE;a;\r\n",
        "id,selected\nhub,x\na,yes\nb,1.0\nc,\n",
        "id,selected\nb,1\na,1\nhub,1\n",
    ],
)
def test_plans_from_a_spreadsheet(prunus, plan):
    result = prunus.solve(TOWN, "--plan", prunus.write("plan.csv", plan), command="check")
    assert (result.totals, result.json["gap"]) == ((42, 20, 3), 0)


@pytest.mark.parametrize("flags", [(), ("--raw-text",)])
def test_ids_like_formulas_come_back(prunus, flags):
    town = HEADER + "=hub,,0,1\n'=hub,=hub,5,1\n@a,=hub,0,1\n+b,'=hub,9,1\n"
    made = prunus.solve(town, "--output", "plan.csv", *flags)
    assert prunus.solve(town, "--plan", "plan.csv", *flags, command="check").totals == made.totals


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        ("id,selected\nhub,1\nzed,1\n", "plan.csv:3"),
        ("id,selected\nhub,1\na,maybe\n", "plan.csv:3"),
        ("id,selected\nhub,1\na,1\na,0\n", "plan.csv:4"),
    ],
)
def test_a_plan_that_cannot_be_read(prunus, plan, message):
    assert message in prunus.error(TOWN, "--plan", prunus.write("plan.csv", plan), command="check")


@pytest.mark.parametrize("loops", ["shortest-path", "min-spanning"])
def test_a_plan_on_either_spanning_tree(prunus, data, loops):
    heat = ("topotherm-district-heat", "--root", "Node_00259", "--root-cost", 500)
    made = solve(prunus, data, "ratio", *heat, "--loops", loops, "--output", "plan.csv")
    checked = solve(prunus, data, "check", *heat, "--plan", "plan.csv")
    assert checked.json["valid"]
    assert checked.totals == made.totals


@pytest.mark.parametrize(("flags", "gap"), [((), 8), (("--price", 1), 8), (("--max-cost", 10), 0)])
def test_a_plan_on_a_poor_tree_is_compared_with_the_usual_ones(prunus, flags, gap):
    flags += ("--root", "r", "--plan", prunus.write("plan.csv", "id,parent\nr,\na,r\n"))
    edges = "from,to,cost\nr,a,10\nr,b,1\nb,a,1\n"
    result = prunus.solve(edges, *flags, nodes="id,profit\na,20\n", command="check")
    assert (result.totals, result.json["gap"]) == ((20, 10, 2), gap)
