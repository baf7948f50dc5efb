"""Pickles restore the same answers, and those of earlier versions stay readable."""

import io
import pickle
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import prunus
import pytest
from prunus import Tree
from small_trees import town

STORED = Path(__file__).with_name("pickles")


def examples():
    """The files in pickles/ were written from these, and are never written again."""
    costs = [Decimal("0.5"), 1, 2, Decimal("3.25"), 1]
    forest = Tree(
        [-1, 0, -1, 2, 2], [0.1, 1e9, -3.5, 7, 2], costs, root_cost=2, optional_roots=True
    ).constrained(required=1, forbidden=4, existing=0)
    return {
        "tree": forest,
        "plan": prunus.best_ratio(town()),
        "budget_plan": prunus.best_under_budget(town(), 7),
        "optimum": prunus.optimize(town(), "variance"),
        "frontier": prunus.frontier(town()),
        "frontier_sum": sum(prunus.frontier(tree, sense="minimize") for tree in (forest, town())),
        "rollout": prunus.rollout(town()),
    }


def contents(value):
    """All that can be asked of it, with the types."""
    if isinstance(value, Tree):
        return contents(prunus.frontier(value)), repr(value), value.to_frame().to_csv()
    names = "profit cost ratio status exact bound gap value sense pieces steps"
    return value.to_frame().to_csv(), [repr(getattr(value, name, None)) for name in names.split()]


class PlainData(pickle.Unpickler):
    def find_class(self, module, name):
        assert module in ("prunus", "fractions")
        return super().find_class(module, name)


@pytest.mark.parametrize(("name", "value"), examples().items())
def test_round_trip_and_version_1(name, value):
    for data in (pickle.dumps(value), (STORED / f"{name}.v1.pickle").read_bytes()):
        loaded = PlainData(io.BytesIO(data)).load()
        assert type(loaded) is type(value)
        assert contents(loaded) == contents(value)


@pytest.mark.parametrize("value", examples().values(), ids=list(examples()))
def test_a_later_version_is_refused(value):
    with pytest.raises(pickle.UnpicklingError, match="version 2"):
        object.__new__(type(value)).__setstate__(value.__getstate__() | {"version": 2})


def test_a_loaded_frontier_still_has_plans():
    assert list(pickle.loads(pickle.dumps(prunus.frontier(town()))).plan_at(1)) == [
        "mill",
        "plant",
        "farm",
    ]


def test_rounding_is_remembered():
    with pytest.warns(RuntimeWarning):
        tree = Tree([-1, 0], [Fraction(1, 3**90), 1], [1, 1])
    for value in (tree, sum([prunus.frontier(tree)])):
        assert not pickle.loads(pickle.dumps(value)).exact


def test_errors_keep_their_cause_and_nodes():
    error = pickle.loads(pickle.dumps(prunus.NoAnswer("no", "conflict", ["a", "b"])))
    assert (str(error), error.cause, error.nodes) == ("no", "conflict", ["a", "b"])
