import math

import pytest
from command_runner import HEADER, ROOT, TOWN

SITES = ROOT / "examples/sites.csv"
MEANS = ("--x", "mean", "--y", "variance")


@pytest.mark.parametrize(
    ("flags", "x", "y", "value"),
    [
        ((*MEANS, "--objective", "risk"), -10, 15, -10 + math.sqrt(15)),
        ((*MEANS, "--objective", "risk", "--risk", "0"), -13, 75, -13),
        ((*MEANS, "--objective", "variance"), -13, 75, -13 - 75**2),
        (MEANS, 5, 1, 5),
        (
            ("--x", "build", "--y", "failure", "--objective", "reliability"),
            16,
            -math.log(0.99 * 0.99 * 0.95),
            16 / (0.99 * 0.99 * 0.95),
        ),
    ],
)
def test_named_objectives(prunus, flags, x, y, value):
    answer = prunus.run("optimize", SITES, "--json", *flags).json
    assert answer.keys() == {"status", "exact", "x", "y", "value", "nodes"}
    assert (answer["status"], answer["exact"]) == ("optimal", "reliability" not in flags)
    assert [float(answer[name]) for name in ("x", "y", "value")] == pytest.approx([x, y, value])


@pytest.mark.parametrize(
    ("flag", "expression", "value"),
    [
        ("--maximize", "X - Y", 22),
        ("--minimize", "-x^2 + y", -2000),
        ("--minimize", "log(e) * min(X, Y) - pow(2, 3)", -8),
        ("--maximize", "X >= 42 ? 1 : 0", 1),
    ],
)
def test_typed_expressions(prunus, flag, expression, value):
    answer = prunus.solve(TOWN, flag, expression, command="optimize").json
    assert (answer["status"], answer["value"]) == ("optimal-if-quasiconvex", value)


def test_a_function_of_the_wrong_shape_is_only_feasible(prunus):
    tree = HEADER + "0,,5,5\n1,0,4,3\n2,0,3,2\n3,1,9,6\n"
    result = prunus.solve(tree, "--maximize", "X*exp(-Y/10)", command="optimize")
    assert result.json["status"] == "feasible"
    assert "warning: the objective is not quasiconvex" in result.err


def test_a_trivial_answer_is_explained(prunus):
    assert "--require" in prunus.solve(TOWN, "--objective", "risk", command="optimize").err
    assert prunus.solve(TOWN, "--objective", "risk", "--require", "b", command="optimize").err == ""


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--maximize", "X + Z"), "at position 5 of the expression\n  X + Z\n      ^"),
        (("--maximize", "X * * Y"), "at position 5 of"),
        (("--maximize", "(X + Y"), "at position 7 of"),
        (("--maximize", "X = 3"), "an assignment"),
        (("--maximize", "0,5 * X"), "a comma"),
        (("--maximize", "sqrt(X - 1)"), "not a number for the plan with X = 0, Y = 10"),
        (("--maximize", "X", "--objective", "risk"), "only one of"),
        (("--objective", "risk", "--risk", "-1"), "negative"),
        (("--objective", "risk", "--cost-scale", "-1"), 'in.csv:2: node "hub" has a negative var'),
        (("--objective", "reliability"), 'in.csv:2: node "hub" has the failure probability 10,'),
        (
            ("--objective", "reliability", "--cost-scale", "0.01", "--profit-scale", "-1"),
            "quasiconcave only where",
        ),
    ],
)
def test_refusals(prunus, flags, message):
    assert message in prunus.error(TOWN, *flags, command="optimize")


def test_a_root_cost_under_risk_is_said_to_be_a_variance(prunus):
    table = "id,parent,profit,cost\nr,,-5,0\n"
    result = prunus.solve(table, "--objective", "risk", "--root-cost", 9, command="optimize")
    assert result.json["value"] == -2 and "added to Y, the variance" in result.err
    assert "trivial" in result.err
