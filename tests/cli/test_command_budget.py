import random
from fractions import Fraction

import pytest
from command_runner import HEADER, TOWN
from test_command_real_networks import EPRI, IEEE, solve


def subset_sum():
    """A star that no search finishes, and half of its total cost."""
    draw = random.Random(1)
    sizes = [draw.randrange(10**29, 10**30) for _ in range(90)]
    rows = "".join(f"n{i},r,{size},{size}\n" for i, size in enumerate(sizes))
    return HEADER + "r,,0,0\n" + rows, sum(sizes) // 2


@pytest.mark.parametrize(
    ("words", "budget", "profit"), [(IEEE, 700, "218.71465"), (EPRI, 30000, "2676.615925")]
)
def test_feeders(prunus, data, words, budget, profit):
    richest = solve(prunus, data, "budget", *words, "--max-cost", budget).json
    assert (richest["status"], richest["gap"]) == ("optimal", 0)
    assert round(richest["profit"], 6) == Fraction(profit)
    assert richest["cost"] <= budget
    cheapest = solve(prunus, data, "budget", *words, "--min-profit", richest["profit"]).json
    assert cheapest["cost"] == cheapest["bound"] == richest["cost"]


@pytest.mark.parametrize(
    ("flags", "status", "message"),
    [
        (("--max-cost", 9), 1, "the cheapest costs 10"),
        (("--max-cost", 19, "--require", "b"), 1, "the cheapest costs 20"),
        (("--min-profit", 46), 1, "the most is 45"),
        (("--max-cost", 9, "--cost-scale", -1), 2, 'in.csv:2: node "hub" has a negative cost'),
        ((), 2, "needs one of"),
        (("--max-cost", 9, "--min-profit", 9), 2, "needs one of"),
    ],
)
def test_refusals(prunus, flags, status, message):
    assert message in prunus.error(TOWN, *flags, command="budget", status=status)


def test_a_refusal_on_rounded_numbers_says_so(prunus):
    wide = HEADER + "a,,1,1e-30\nb,a,1,1e20\n"
    assert "was rounded" in prunus.error(wide, "--max-cost", "1e-25", command="budget", status=1)


def assert_stopped(result, half, why):
    answer = result.json
    assert (result.status, answer["status"]) == (0, "feasible")
    assert answer["profit"] + answer["gap"] == answer["bound"] == half
    assert why in result.err


def test_the_time_limit_leaves_a_plan_and_its_bound(prunus):
    table, half = subset_sum()
    result = prunus.solve(table, "--max-cost", half, "--time-limit", "0.05", command="budget")
    assert_stopped(result, half, "--time-limit")


def test_so_does_an_interrupt(prunus):
    table, half = subset_sum()
    result = prunus.interrupt("budget", prunus.write("in.csv", table), "--max-cost", half)
    assert_stopped(result, half, "interrupted")
