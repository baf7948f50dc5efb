"""The answers that are one plan."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core, _plot, _storage
from ._numbers import Kind, Number, Scalar, kind_of, present, to_float, widest
from ._output import frozen
from ._tree import Tree


class Plan:
    """A subtree that contains the root. `in`, `len` and iteration work on its nodes' ids.

    Totals are added exactly, and have the type of their column: floats are rounded just once.
    """

    def __init__(self, tree: Tree, parts: _core.PlanParts, status: str = "optimal") -> None:
        """Not for users: the questions and `plan_of` make plans."""
        selected, self._profit, self._cost = parts
        self._selected = frozen(selected.view(np.bool_))
        self._tree = tree
        self._status = status
        self._details: dict[str, Any] = {}

    @property
    def selected(self) -> NDArray[np.bool_]:
        """For each node, in the caller's order, whether it is in the plan. Read-only."""
        return self._selected

    @property
    def ids(self) -> NDArray[Any]:
        """The ids of the plan's nodes, in the caller's order."""
        return self._tree.ids[self._selected]

    @property
    def nodes(self) -> int:
        """How many nodes it has."""
        return int(np.count_nonzero(self._selected))

    @property
    def profit(self) -> Number:
        """The total profit."""
        return present(self._profit, self._tree._parts.kinds.profit)

    @property
    def cost(self) -> Number:
        """The total cost, with the root cost."""
        return present(self._cost, self._tree._parts.kinds.cost)

    @property
    def ratio(self) -> Fraction | None:
        """Exactly profit / cost, or None if the cost is 0."""
        return self._profit / self._cost if self._cost else None

    @property
    def status(self) -> str:
        """One of "optimal", "optimal-if-quasiconvex", and "feasible" if nothing is proved."""
        return self._status

    @property
    def exact(self) -> bool:
        """False if the tree's numbers were rounded."""
        return self._tree.exact

    def net(self, price: Scalar = 1) -> Number:
        """profit − price·cost, in the widest of their three types."""
        kinds = self._tree._parts.kinds
        net = self._profit - kinds.price(price) * self._cost
        return present(net, widest([kinds.profit, kinds.cost, kind_of(price)]))

    def to_frame(self) -> Any:
        """The tree's `to_frame()`, with the column `selected`.

        The totals are those of the rows that are selected and not `existing`, and the root cost.
        """
        return self._tree._frame(slice(None), selected=self._selected)

    def plot(self, ax: Any = None, *, pos: Any = None) -> Any:
        """Draws the tree with the plan standing out, and returns the Matplotlib axes.

        Args:
            ax: The axes to draw on; by default, those of a new figure.
            pos: For a map, each node's (x, y): a dict by id, or rows in the caller's order.
        """
        return _plot.plot_plan(self._tree._parts, self._selected, self._summary(), ax, pos)

    def _summary(self) -> str:
        figures = {"profit": self._profit, "cost": self._cost, "ratio": self.ratio}
        shown = ", ".join(f"{name} {_short(x)}" for name, x in figures.items() if x is not None)
        return f"{self.nodes:,} of {len(self._tree):,} nodes, {shown}"

    def __repr__(self) -> str:
        rounded = "" if self.exact else ", rounded"
        return f"<{type(self).__name__}: {self._summary()}, {self.status}{rounded}>"

    def __len__(self) -> int:
        return self.nodes

    def __iter__(self) -> Iterator[Any]:
        yield from self.ids.tolist()

    def __contains__(self, node: Hashable) -> bool:
        position = self._tree._parts.ids.find(node)
        return position is not None and bool(self._selected[position])

    def __getstate__(self) -> _storage.State:
        return _storage.stamped(
            tree=self._tree,
            selected=np.packbits(self._selected).tobytes(),
            profit=self._profit,
            cost=self._cost,
            status=self._status,
            details=self._details,
        )

    def __setstate__(self, state: _storage.State) -> None:
        _storage.check_version(state)
        tree = state["tree"]
        selected = np.unpackbits(np.frombuffer(state["selected"], np.uint8), count=len(tree))
        Plan.__init__(self, tree, (selected, state["profit"], state["cost"]), state["status"])
        self._details = state["details"]


class BudgetPlan(Plan):
    """A plan from a search that may have been stopped, with what it proved."""

    def __init__(self, tree: Tree, parts: _core.BudgetParts, kind: Kind) -> None:
        plan, status, bound, gap = parts
        super().__init__(tree, plan, status.name)
        self._details = {"bound": bound, "gap": gap, "kind": kind}

    @property
    def bound(self) -> Number:
        """No plan within the budget has more profit; or none with the profit costs less."""
        return present(self._details["bound"], self._details["kind"])

    @property
    def gap(self) -> Number:
        """The distance from the plan to the bound, in the same unit: 0 if it is optimal."""
        return present(self._details["gap"], self._details["kind"])

    def _summary(self) -> str:
        gap = self._details["gap"]
        return super()._summary() + (f", gap {_short(gap)}" if gap else "")


class Optimum(Plan):
    """The plan with the best value of an objective f(X, Y). X is `profit` and Y is `cost`."""

    def __init__(self, tree: Tree, parts: _core.OptimumParts, *, log_cost: bool = False) -> None:
        plan, status, value, doubt = parts
        super().__init__(tree, plan, status.name.replace("_", "-"))
        self._details = {"value": value, "doubt": doubt, "log_cost": log_cost}

    @property
    def cost(self) -> Number:
        """The total cost. For "reliability" it is the sum of −ln(1 − p), as a float."""
        return to_float(self._cost) if self._details["log_cost"] else super().cost

    @property
    def exact(self) -> bool:
        """False if the tree's numbers were rounded, as the logarithms of "reliability" are."""
        return super().exact and not self._details["log_cost"]

    @property
    def value(self) -> float:
        """The objective's value."""
        return float(self._details["value"])

    @property
    def doubt(self) -> str:
        """Why the status is only "feasible"; otherwise empty."""
        return str(self._details["doubt"])

    def _summary(self) -> str:
        totals = f"X {_short(self._profit)}, Y {_short(self._cost)}"
        return f"{self.nodes:,} of {len(self._tree):,} nodes, {totals}, value {self.value:.6g}"


def _short(number: Fraction) -> str:
    rounded = to_float(number)
    return f"{rounded:,.0f}" if 1e5 <= abs(rounded) < 1e15 else f"{rounded:,.6g}"
