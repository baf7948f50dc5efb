"""The questions whose answer is one plan. Each releases the GIL while it works."""

from __future__ import annotations

import math
import sys
import warnings
from collections.abc import Callable
from fractions import Fraction
from typing import Literal, TypeAlias

import numpy as np

from . import _core
from ._columns import Values, indices, to_array
from ._errors import InvalidInput, NoAnswer, choice, hint, unknown_choice
from ._numbers import Scalar, scalar, to_float, upper_limit
from ._plan import BudgetPlan, Optimum, Plan
from ._sources import Parts
from ._tree import Tree, parts_of

Sense: TypeAlias = Literal["maximize", "minimize"]
Ties: TypeAlias = Literal["largest", "smallest"]
Algorithm: TypeAlias = Literal["auto", "linear", "newton", "bisect", "megiddo"]
Objective: TypeAlias = Literal["ratio", "reliability", "risk", "variance"]


def best_ratio(
    tree: Tree, *, sense: Sense = "maximize", ties: Ties = "largest", algorithm: Algorithm = "auto"
) -> Plan:
    """The plan with the best profit / cost, in O(n). Every algorithm gives the same plan.

    Raises:
        NoAnswer: If a plan has a profit and no cost, if no plan has a cost, or if negative costs
            leave a plan whose total is not positive.
    """
    parts = parts_of(tree)
    options = choice(_core.Sense, sense), choice(_core.Ties, ties)
    with parts.ids.naming():
        return Plan(
            tree, _core.best_ratio(parts.core, *options, choice(_core.Algorithm, algorithm))
        )


def has_ratio_at_least(tree: Tree, cutoff: Scalar) -> bool:
    """Whether some plan's profit / cost is at least `cutoff`, in one pass."""
    parts = parts_of(tree)
    with parts.ids.naming():
        return _core.has_ratio_at_least(parts.core, parts.kinds.price(cutoff, "the cutoff"))


def has_ratio_greater_than(tree: Tree, cutoff: Scalar) -> bool:
    """Whether some plan's profit / cost is greater than `cutoff`, in one pass."""
    parts = parts_of(tree)
    with parts.ids.naming():
        return _core.has_ratio_greater_than(parts.core, parts.kinds.price(cutoff, "the cutoff"))


def best_net(
    tree: Tree, price: Scalar = 1, *, sense: Sense = "maximize", ties: Ties = "largest"
) -> Plan:
    """The plan with the best profit − price·cost, in O(n), for numbers of any sign."""
    parts = parts_of(tree)
    options = choice(_core.Sense, sense), choice(_core.Ties, ties)
    return Plan(tree, _core.best_net(parts.core, parts.kinds.price(price), *options))


def _search(
    solve: Callable[[_core.Tree, Fraction, float, int], _core.BudgetParts],
    parts: Parts,
    given: Scalar,
    exact: Fraction,
    time_limit: float,
    memory_limit: int,
) -> _core.BudgetParts:
    for name, limit in (("time_limit", time_limit), ("memory_limit", memory_limit)):
        if limit is None:
            raise InvalidInput(f"{name} is None, but must be a number: math.inf sets no limit")
        if limit != math.inf and scalar(limit, name, binary=True) < 0:
            raise InvalidInput(f"{name} is {limit}, but cannot be negative")
    try:
        with parts.ids.naming():
            return solve(parts.core, exact, float(time_limit), int(min(memory_limit, sys.maxsize)))
    except NoAnswer as error:
        error.args = (str(error).replace(_core.decimal_text(exact), str(given), 1),)
        raise


def best_under_budget(
    tree: Tree, max_cost: Scalar, *, time_limit: float = 60, memory_limit: int = 2 << 30
) -> BudgetPlan:
    """The plan with the most profit that costs at most `max_cost`.

    The search is exact. After `time_limit` seconds, or at `memory_limit` bytes, it returns its
    best plan so far with the status "feasible". Ctrl-C raises KeyboardInterrupt.

    Raises:
        InvalidInput: For a negative cost.
        NoAnswer: If every plan costs more.
    """
    parts = parts_of(tree)
    limit = upper_limit(max_cost, "max_cost", parts.kinds.cost)
    found = _search(_core.best_under_budget, parts, max_cost, limit, time_limit, memory_limit)
    return BudgetPlan(tree, found, parts.kinds.profit)


def cheapest_with_profit(
    tree: Tree, min_profit: Scalar, *, time_limit: float = 60, memory_limit: int = 2 << 30
) -> BudgetPlan:
    """The cheapest plan with a profit of at least `min_profit`. See `best_under_budget`."""
    parts = parts_of(tree)
    limit = upper_limit(min_profit, "min_profit", parts.kinds.profit, sign=-1)
    found = _search(_core.cheapest_with_profit, parts, min_profit, limit, time_limit, memory_limit)
    return BudgetPlan(tree, found, parts.kinds.cost)


def optimize(
    tree: Tree,
    objective: Objective | Callable[[float, float], float],
    *,
    sense: Sense | None = None,
    k: Scalar = 1,
) -> Optimum:
    """The plan with the best f(X, Y), where X totals the tree's profits and Y its costs.

    Args:
        objective: "ratio" is the most X / Y. "reliability" is the least X over the chance that no
            node fails, with failure probabilities as the costs. "risk" is the least X + k·√Y, and
            "variance" the least X − Y². A callable takes X and Y as floats. Its answer is the best
            if it is quasiconvex when maximized, or quasiconcave when minimized; where probes show
            another shape, there is a warning and the status is "feasible".
        sense: For a callable or "ratio", which are maximized by default.
        k: The factor of "risk".

    Warns:
        RuntimeWarning: If "risk" or "reliability" is trivially least with nothing added.
    """
    parts = parts_of(tree)
    if k != 1 and objective != "risk":
        raise InvalidInput("k is only for the objective 'risk'")
    if objective == "ratio":
        plan = best_ratio(tree, sense=sense or "maximize")
        found = (plan.selected.view(np.uint8), plan._profit, plan._cost)
        return Optimum(tree, (found, _core.Status.optimal, to_float(found[1] / found[2]), ""))
    if callable(objective):
        facing = choice(_core.Sense, sense or "maximize")
        optimum = Optimum(tree, _core.optimize(parts.core, objective, facing))
        if optimum.doubt:
            warnings.warn(optimum.doubt, RuntimeWarning, stacklevel=2)
        return optimum
    factor = parts.kinds.price(k, "k")
    solvers: dict[str, Callable[[_core.Tree], _core.OptimumParts]] = {
        "reliability": _core.least_cost_over_reliability,
        "risk": lambda core: _core.least_risk(core, factor),
        "variance": _core.least_variance,
    }
    if objective not in solvers:
        raise unknown_choice("objective", objective, ["ratio", *solvers])
    if sense not in (None, "minimize"):
        raise InvalidInput(f"the objective {objective!r} can only be minimized")
    with parts.ids.naming():
        optimum = Optimum(tree, solvers[objective](parts.core), log_cost=objective == "reliability")
    if objective != "variance" and _nothing_is_worth_adding(parts.core):
        warnings.warn(
            f"no node that could be added has a negative X, so none can lower {objective!r} and "
            "the answer is trivial: name the nodes that you need with tree.constrained(required=)"
            + (", or let X be cost less revenue" if objective == "risk" else ""),
            RuntimeWarning,
            stacklevel=2,
        )
    return optimum


def _nothing_is_worth_adding(tree: _core.Tree) -> bool:
    required, _, existing = tree.constraints()
    optional = (tree.parents() >= 0) | tree.optional_roots()
    return not (required or existing or (tree.profits().to_doubles()[optional] < 0).any())


def everything(tree: Tree) -> Plan:
    """The plan with every node that is not forbidden."""
    return Plan(tree, _core.everything(parts_of(tree).core), "feasible")


def plan_of(tree: Tree, selected: Values) -> Plan:
    """The plan with the nodes whose entry in `selected` is True or 1.

    A pandas Series must have the index of `tree.to_frame()`, or `tree.ids`, in that order.

    Raises:
        NoAnswer: Naming a node, unless they are connected and meet the constraints.
    """
    parts = parts_of(tree)
    parts.check_labels(selected, "selected")
    array = to_array(selected, "selected")
    with hint("give True or False for each node; from ids, [id in chosen for id in tree.ids]"):
        marks = array if array.dtype == np.bool_ else indices(array, "entry of selected", 0, 2)
    with parts.ids.naming():
        return Plan(tree, _core.plan_of(parts.core, marks.astype(np.uint8)), "feasible")
