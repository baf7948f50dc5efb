"""Every kind of number goes in exactly, and comes out in its own type."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import prunus
import pytest
from prunus import InvalidInput, Tree

PARENT, PROFIT, COST = [-1, 0, 0, 1], [0, 2, 1, 10], [4, 2, 3, 2]
DTYPES = [*np.typecodes["AllInteger"], *np.typecodes["Float"], ">i4", ">f8", object]


def strided(values):
    array = np.repeat(values[::-1], 3)[::-3]
    array.flags.writeable = False
    return array


def unaligned(values):
    return np.frombuffer(b"x" + np.array(values, np.int64).tobytes(), np.int64, offset=1)


@pytest.mark.parametrize("dtype", DTYPES)
def test_every_dtype(dtype):
    parent = PARENT if np.dtype(dtype).kind == "u" else np.array(PARENT, dtype)
    plan = prunus.best_ratio(Tree(parent, np.array(PROFIT, dtype), np.array(COST, dtype)))
    assert plan.selected.tolist() == [True, True, False, True]
    assert plan.ratio == Fraction(3, 2)
    assert type(plan.profit) is (float if np.dtype(dtype).kind == "f" else int)


@pytest.mark.parametrize(
    "make",
    [
        tuple,
        iter,
        strided,
        unaligned,
        pd.Series,
        pl.Series,
        np.ma.masked_array,
        lambda values: pd.array(values, "Int64"),
        lambda values: pl.Series(values, dtype=pl.Int128),
        lambda values: pl.Series(values, dtype=pl.Decimal(10, 2)),
        lambda values: [np.int16(value) for value in values],
        lambda values: [Decimal(value) for value in values],
        lambda values: [Fraction(value) for value in values],
    ],
)
def test_every_container(make):
    plan = prunus.best_ratio(Tree(make(PARENT), make(PROFIT), make(COST)))
    assert (plan.profit, plan.cost, plan.ids.tolist()) == (12, 8, [0, 1, 3])


@pytest.mark.parametrize(
    "values",
    [
        [2**53 + 1, 0.5],
        [2**63, -1],
        [-(2**63), -(2**62)],
        [2**120 + 1, -(2**64)],
        [10**5000, 3 * 10**5000],
        np.array([2**64 - 1, 2], np.uint64),
        [536.4879288000001, 7.4446431752e-05],
        np.array([1, 3], np.longdouble) / 3,
        [5e-324, 1.5e-323],
        [Decimal("0.1"), Decimal("1234567890123456789012345678901.25")],
        [Fraction(1, 3), Fraction(-2, 7)],
    ],
    ids=lambda values: type(values[0]).__name__,
)
def test_totals_are_exact(values):
    exact = sum(Fraction(*x.as_integer_ratio()) for x in np.array(values, object).tolist())
    plan = prunus.everything(Tree([-1, 0], values, [1, 0]))
    assert plan.exact
    assert plan.ratio == exact
    assert plan.profit == (float(exact) if isinstance(plan.profit, float) else exact)


@pytest.mark.parametrize(
    ("cost", "root_cost", "expected"),
    [
        ([1, 2], 1.0, 4),
        ([1, 2], 0.1, 3.1),
        ([1, 2], Decimal("0.1"), Decimal("3.1")),
        ([Decimal("0.1"), 2], 0.2, Decimal("2.3")),
        ([Decimal("0.1"), 2], Fraction(1, 3), Fraction(73, 30)),
        ([0.1, 0.2], 0.3, math.fsum([0.1, 0.2, 0.3])),
    ],
)
def test_a_total_has_the_type_of_its_column(cost, root_cost, expected):
    found = prunus.everything(Tree([-1, 0], [1, 1], cost, root_cost=root_cost)).cost
    assert (found, type(found)) == (expected, type(expected))


@pytest.mark.parametrize(
    ("profit", "cost"),
    [(1, 10), (1.0, 10.0), (Decimal(1), 10.0), (Decimal("0.1"), 1), (0.1, 1), (0.1, 1.0)],
)
def test_a_float_price_ties_with_what_looks_equal(profit, cost):
    tree = Tree([-1, 0], [0, profit], [0, cost])
    assert len(prunus.best_net(tree, 0.1, ties="largest")) == 2
    assert len(prunus.best_net(tree, 0.1, ties="smallest")) == 1


def test_a_float_budget_beside_decimals_is_the_decimal():
    tree = Tree([-1, 0], [0, 1], [Decimal("0.1"), Decimal("0.2")])
    assert prunus.best_under_budget(tree, 0.3).profit == 1


@pytest.mark.parametrize("seed", range(40))
def test_a_float_total_is_the_tightest_limit_that_admits_its_plan(seed):
    values = np.random.default_rng(seed).integers(1, 10, 2 + seed % 4) / 10
    tree = Tree(range(-1, len(values) - 1), values, values)
    shown = prunus.everything(tree).cost
    assert len(prunus.best_under_budget(tree, shown)) == len(tree)
    assert len(prunus.best_under_budget(tree, math.nextafter(shown, 0))) == len(tree) - 1
    assert len(prunus.cheapest_with_profit(tree, shown)) == len(tree)
    above = math.nextafter(shown, math.inf)
    with pytest.raises(prunus.NoAnswer, match=f"a profit of {above}:"):
        prunus.cheapest_with_profit(tree, above)


def test_a_column_too_wide_is_rounded_with_a_warning():
    with pytest.warns(RuntimeWarning, match="profits .* rounded.* up to"):
        tree = Tree([-1, 0], [1e300, 1e-300], [1, 1])
    assert not tree.exact
    assert not prunus.frontier(tree).exact
    assert "rounded" in repr(prunus.best_net(tree))


@pytest.mark.parametrize(
    ("values", "fault"),
    [
        ([1, 2, math.nan], "is NaN"),
        (np.array([1, 2, -np.inf], np.float32), "is infinite"),
        ([1, 2, Decimal("NaN")], "is NaN"),
        ([1, 2, Decimal("1e999999999")], "has an exponent"),
        ([1, 2, "3"], "is '3', which is not a number"),
        ([1, 2, 3j], "is 3j, which is not a number"),
        ([1, 2, [3]], "is .3., which is not a number"),
        ([1, 2, None], "is missing"),
        (np.ma.masked_array([1, 2, 3], [0, 0, 1]), "is missing"),
        (pd.array([1, 2, None], "Int64"), "is"),
        (pl.Series([1, 2, None]), "is"),
    ],
)
@pytest.mark.parametrize("name", ["parent", "profit", "cost"])
def test_a_bad_value_is_named_with_its_position(name, values, fault):
    arguments = {"parent": [-1, 0, 0], "profit": [1, 1, 1], "cost": [1, 1, 1], name: values}
    if (
        name == "parent"
        and fault in ("is", "is NaN", "is missing")
        and "Decimal" not in str(values)
    ):
        assert Tree(**arguments).to_frame()["parent"].isna()[2]  # a root
        return
    with pytest.raises(InvalidInput, match=f"the {name} at position 2 {fault}") as raised:
        Tree(**arguments)
    assert (raised.value.cause, raised.value.nodes) == ("bad_value", [2])


@pytest.mark.parametrize("parent", [2, -2, 0.5, 2**32, 2**70, Decimal("0.5"), np.float16(7)])
def test_a_parent_must_be_a_node(parent):
    with pytest.raises(InvalidInput, match=r"parent at position 1 is .* from -1 to 1"):
        Tree([-1, parent], [1, 1], [1, 1])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([-1, 0], [1], [1, 1]), "1 profits for 2 nodes"),
        (([-1, 0], [1, 1], [1, 1, 1]), "3 costs for 2 nodes"),
        (([], [], []), "from 1 to"),
        (([-1], 5, [1]), "profit must be a list or an array"),
        (([-1], {0: 5}, [1]), "profit must be a list or an array"),
        (([-1], np.ones((1, 1)), [1]), "one dimension"),
        (([-1], np.array(["5"]), [1]), "position 0 is '5'"),
        (([-1], np.array([5], "m8[s]"), [1]), "not a number"),
        (([-1, 2, 1], [1] * 3, [1] * 3), "cycle"),
    ],
)
def test_bad_arrays(arguments, message):
    with pytest.raises(InvalidInput, match=message):
        Tree(*arguments)


@pytest.mark.parametrize("bad", [math.nan, math.inf, "1", None])
def test_bad_scalars(bad):
    with pytest.raises(InvalidInput, match="root_cost is"):
        Tree(PARENT, PROFIT, COST, root_cost=bad)
    with pytest.raises(InvalidInput, match="the price is"):
        prunus.best_net(Tree(PARENT, PROFIT, COST), bad)
    with pytest.raises(InvalidInput, match="max_cost is"):
        prunus.best_under_budget(Tree(PARENT, PROFIT, COST), bad)


def test_the_tree_does_not_share_the_callers_arrays():
    profit = np.array(PROFIT)
    tree = Tree(PARENT, profit, COST)
    profit[:] = 0
    assert prunus.best_ratio(tree).profit == 12


@pytest.mark.parametrize("number", [int, float, np.float32])
def test_whole_floats_answer_as_integers_do(number):
    assert prunus.has_ratio_at_least(Tree([-1], [number(1)], [number(10)]), 0.1)
    assert prunus.best_ratio(Tree([-1], [number(1)], [number(0)], root_cost=0.1)).ratio == 10
    assert prunus.frontier(Tree([-1], [number(1)], [number(0)])).price_for_ratio(0.1) == 10


@pytest.mark.parametrize("last", [0.1, 1e23])
def test_one_float_that_is_not_plainly_whole_keeps_a_column_binary(last):
    tree = Tree([-1] + [0] * 200, [0.0] * 200 + [last], [1] * 201)
    assert 200 in prunus.best_net(tree, last, ties="largest")
    assert 200 not in prunus.best_net(tree, last, ties="smallest")


def test_a_narrow_float_counts_at_its_exact_value():
    tree = Tree([-1, 0], [0, 1], np.array([0, 0.1], np.float32))
    assert prunus.best_under_budget(tree, 0.1).nodes == 1
    assert prunus.best_under_budget(tree, np.float32(0.1)).nodes == 2
