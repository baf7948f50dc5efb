"""Each question through the bindings, against enumeration."""

import math
import signal
import subprocess
import sys
import threading
from fractions import Fraction

import numpy as np
import prunus
import pytest
from prunus import InvalidInput, NoAnswer, Tree
from small_trees import all_plans, random_arrays, total, town

seeds = pytest.mark.parametrize("seed", range(12))
senses = pytest.mark.parametrize(("sense", "best"), [("maximize", max), ("minimize", min)])


@seeds
@senses
def test_ratio_and_net(seed, sense, best):
    arrays = random_arrays(seed)
    tree, plans = Tree(*arrays), all_plans(*arrays)
    ratio = best(x / y for x, y, _ in plans)
    net = best(x - 2 * y for x, y, _ in plans)
    for algorithm in ("auto", "linear", "newton", "bisect", "megiddo"):
        assert prunus.best_ratio(tree, sense=sense, algorithm=algorithm).ratio == ratio
    for ties, end in (("largest", max), ("smallest", min)):
        plan = prunus.best_net(tree, 2, sense=sense, ties=ties)
        assert plan.net(2) == net
        assert plan.selected.tolist() == end(kept for x, y, kept in plans if x - 2 * y == net)


def test_decisions():
    assert prunus.has_ratio_at_least(town(), 1.5)
    assert not prunus.has_ratio_greater_than(town(), 1.5)
    assert prunus.has_ratio_greater_than(town(), Fraction(3, 2) - Fraction(1, 10**50))


@seeds
@senses
def test_frontier(seed, sense, best):
    arrays = random_arrays(seed, least_cost=-3)
    curve, plans = prunus.frontier(Tree(*arrays), sense=sense), all_plans(*arrays)
    for index, piece in enumerate(curve.pieces):
        assert total(arrays[1], curve.plan(index).selected) == piece.profit
        for price in {piece.price_low, piece.price_high} - {None}:
            net = best(x - price * y for x, y, _ in plans)
            assert piece.profit - price * piece.cost == curve.plan_at(price).net(price) == net
    shown = curve.to_frame().replace([np.inf, -np.inf], np.nan).to_numpy()
    np.testing.assert_allclose(shown, np.array(curve.pieces[:], dtype=float), rtol=1e-14)


def test_the_frontiers_lists():
    curve = prunus.frontier(town())
    third = Fraction(1, 3)
    assert curve.pieces == [(0, 4, 3, None), (12, 8, third, 3), (13, 11, None, third)]
    assert (curve.piece_at(3), curve.piece_at(3, ties="smallest")) == (1, 0)
    assert curve.plan(-1).cost == curve.pieces[-1].cost == 11
    assert [(e.price, e.node) for e in curve.events()][:2] == [(third, "hill"), (3, "mill")]
    assert prunus.hull(town()) == [(0, 4), (12, 8), (13, 11), (3, 9), (1, 7)]
    assert repr(curve) == "<Frontier of 3 pieces, cost 4 to 11>"
    with pytest.raises(IndexError):
        curve.plan(3)


@seeds
def test_prices_for_a_ratio_and_a_budget(seed):
    arrays = random_arrays(seed)
    curve = prunus.frontier(Tree(*arrays))
    assert curve.price_for_ratio(3) == max(x / (y + 3) for x, y, _ in all_plans(*arrays))
    for budget in range(5, 30):
        plan = curve.plan_at(curve.price_for_budget(budget))
        assert plan.cost <= budget
        assert plan.profit == max(piece.profit for piece in curve.pieces if piece.cost <= budget)


def test_prices_that_do_not_exist():
    curve = prunus.frontier(Tree([-1, 0], [1, 1], [0, 1]))
    for ask, cause in (
        (curve.price_for_ratio, "unbounded"),
        (lambda: curve.price_for_ratio(-1), "np_hard"),
        (lambda: curve.price_for_budget(-1), "infeasible"),
        (prunus.frontier(Tree([-1], [0], [0])).price_for_ratio, "no_cost"),
        (prunus.frontier(town(), sense="minimize").price_for_ratio, "bad_argument"),
    ):
        with pytest.raises(prunus.Error) as raised:
            ask()
        assert raised.value.cause == cause


@seeds
def test_budgets_with_constraints(seed):
    arrays = random_arrays(seed)
    tree = Tree(*arrays).constrained(required=[1], forbidden=7)
    plans = [plan for plan in all_plans(*arrays) if plan[2][1] and not plan[2][7]]
    found = prunus.best_under_budget(tree, 12)
    assert found.profit == found.bound == max(x for x, y, _ in plans if y <= 12)
    assert (found.status, found.gap) == ("optimal", 0)
    cheapest = prunus.cheapest_with_profit(tree, found.profit)
    assert cheapest.cost == min(y for x, y, _ in plans if x >= found.profit)


def test_rollout():
    order = prunus.rollout(town())
    assert order.order.tolist() == ["plant", "mill", "farm", "hill"]
    assert order.step_of.tolist() == [1, 0, 2, 1]
    assert order.steps == [(0, 4, None, 1), (12, 4, 3, 2), (1, 3, Fraction(1, 3), 1)]
    assert order.totals[1] == (2, 6)
    table = order.to_frame()
    assert table["total_cost"].tolist() == [4, 6, 8, 11]
    assert table["break_even"].tolist() == [math.inf, 3, 3, 1 / 3]


@seeds
@pytest.mark.parametrize(
    ("objective", "options", "best", "function"),
    [
        ("ratio", {}, max, lambda x, y: x / y),
        ("risk", {"k": 1.5}, min, lambda x, y: x + 1.5 * math.sqrt(y)),
        ("variance", {}, min, lambda x, y: x - y * y),
        (None, {}, max, math.hypot),
        (None, {"sense": "minimize"}, min, lambda x, y: x - y * y),
    ],
)
@pytest.mark.filterwarnings("ignore:no node that could be added")
def test_objectives(seed, objective, options, best, function):
    arrays = random_arrays(seed)
    found = prunus.optimize(Tree(*arrays), objective or function, **options)
    assert found.value == pytest.approx(best(function(x, y) for x, y, _ in all_plans(*arrays)))
    assert found.value == pytest.approx(function(found.profit, found.cost))
    assert found.status == ("optimal" if objective else "optimal-if-quasiconvex")


def test_reliability():
    tree = Tree([-1, 0], [4, 2], [0.5, 0.25]).constrained(required=1)
    found = prunus.optimize(tree, "reliability")
    assert (found.value, found.cost) == pytest.approx((16, -math.log(0.375)))
    assert not found.exact


def test_an_objective_of_the_wrong_shape_is_only_feasible():
    with pytest.warns(RuntimeWarning, match="quasiconvex"):
        found = prunus.optimize(town(), lambda x, y: -((x - 6) ** 2))
    assert found.status == "feasible"


def test_an_objectives_exception_passes_through():
    with pytest.raises(ZeroDivisionError):
        prunus.optimize(town(), lambda x, y: y / x)


def test_plan_of():
    plan = prunus.plan_of(town(), [1, 1, 0, 0])
    assert repr(plan) == "<Plan: 2 of 4 nodes, profit 2, cost 6, ratio 0.333333, feasible>"
    with pytest.raises(NoAnswer, match="node 'farm' is in the plan, but its parent is not"):
        prunus.plan_of(town(), np.array([False, True, False, True]))
    with pytest.raises(ValueError, match="read-only"):
        plan.selected[0] = False


def test_the_empty_plan_has_no_ratio():
    plan = prunus.best_net(Tree([-1, -1], [1, 1], [2, 2], root_cost=1, optional_roots=True))
    assert (list(plan), plan.cost, plan.ratio) == ([], 0, None)


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda tree: prunus.best_ratio(tree, ties="big"), "ties is 'big'.* 'largest'"),
        (lambda tree: prunus.best_ratio([tree]), "Tree is needed, not list"),
        (lambda tree: prunus.optimize(tree, "profit"), "'ratio', 'reliability'"),
        (lambda tree: prunus.optimize(tree, "risk", sense="maximize"), "only be minimized"),
        (lambda tree: prunus.optimize(tree, "variance", k=2), "only for"),
        (lambda tree: prunus.best_under_budget(tree, 9, time_limit=-1), "negative"),
        (lambda tree: sum([prunus.frontier(tree)]).plan_at(1), "ask each part"),
    ],
)
def test_bad_arguments(ask, message):
    with pytest.raises(InvalidInput, match=message):
        ask(town())


# A subset sum with no solution, since the costs are even and the budget is odd.
HARD = """
import random, prunus
costs = [0] + [2 * random.Random(node).getrandbits(50) for node in range(400)] + [1]
tree = prunus.Tree([-1] + [0] * 401, [*costs[:-1], -1], costs)
budget = sum(costs) // 2 | 1
"""


def hard_search(**limits):
    exec(HARD, names := {})
    return prunus.best_under_budget(names["tree"], names["budget"], **limits)


@pytest.mark.parametrize("limits", [{"time_limit": 0.01}, {"memory_limit": 10_000}])
def test_a_search_stops_at_its_limits(limits):
    found = hard_search(**limits)
    assert found.status == "feasible"
    assert found.gap == found.bound - found.profit > 0


def test_ctrl_c_stops_a_search():
    script = f"""{HARD}
import os, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
prunus.best_under_budget(tree, budget, time_limit=3600, memory_limit=8 << 30)
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=20
    )
    assert done.returncode == -signal.SIGINT
    assert "return solve(" in done.stderr


@pytest.fixture(scope="module")
def large():
    rng = np.random.default_rng(0)
    size = 200_000
    parent = np.append(-1, rng.integers(np.arange(1, size)))
    return Tree(parent, rng.integers(1, 1000, size), rng.integers(1, 1000, size))


@pytest.mark.parametrize(
    "ask",
    [
        prunus.best_ratio,
        prunus.best_net,
        prunus.frontier,
        prunus.hull,
        prunus.rollout,
        lambda tree: prunus.has_ratio_at_least(tree, 1),
        lambda tree: prunus.optimize(tree, "variance"),
        lambda tree: prunus.best_under_budget(tree, 10**4),
    ],
)
def test_solvers_release_the_gil(large, ask):
    """With switching turned off, another thread runs only if this one lets go."""
    gate, passed = threading.Lock(), []
    gate.acquire()
    other = threading.Thread(target=lambda: passed.append(gate.acquire()))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        other.start()
        gate.release()
        assert any(ask(large) is not None and passed for _ in range(200))
    finally:
        sys.setswitchinterval(interval)
        other.join()


@pytest.mark.parametrize("sense", ["maximize", "minimize"])
def test_a_frontier_takes_its_own_infinite_prices(sense):
    curve = prunus.frontier(town(), sense=sense)
    assert list(curve) == curve.pieces
    for sign in (1, -1):
        assert curve.piece_at(sign * math.inf) == curve.piece_at(sign * 1000)
        assert list(curve.plan_at(sign * math.inf)) == list(curve.plan_at(sign * 1000))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("objective", ["risk", "reliability"])
def test_a_trivial_optimum_is_explained(objective):
    tree = Tree([-1, 0], [4, 2], [0.5, 0.25])
    with pytest.warns(RuntimeWarning, match="trivial.*required="):
        assert len(prunus.optimize(tree, objective)) == 1
    assert len(prunus.optimize(tree.constrained(required=1), objective)) == 2
    assert len(prunus.optimize(Tree([-1, 0], [4, -3], [0.5, 0.25]), objective)) == 2
