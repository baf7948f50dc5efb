"""The quick ways from arrays and frames give what the plain ways do."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import polars as pl
import prunus
import pytest
from prunus import InvalidInput, Tree


def outcome(make):
    try:
        tree = make()
    except InvalidInput as error:
        return str(error), error.cause, error.nodes
    plan = prunus.best_net(tree, 0.1)
    return tree.ids.tolist(), plan.selected.tolist(), repr(plan.net(0.1)), tree.exact


@pytest.mark.parametrize("kind", [np.int32, np.int64, ">i8", np.uint32])
@pytest.mark.parametrize("profit", [[0, 5, 1], [0.0, 5.0, 1.0], [0, 0.5, 1], [0, np.nan, 2.0**60]])
@pytest.mark.parametrize("parent", [[0, 0, 1], [2, 1, 1], [0, 2, 1], [0, 3, 0], [0, 0]])
def test_arrays_are_as_lists(kind, parent, profit):
    arrays = np.array(parent, kind), np.array(profit), np.array([1, 9, 2, 9, 30])[::2]
    expected = outcome(lambda: Tree(*(each.tolist() for each in arrays), root_cost=3))
    assert outcome(lambda: Tree(*arrays, root_cost=3)) == expected
    assert outcome(lambda: Tree(*(each.copy() for each in arrays), root_cost=3)) == expected


def test_a_parent_is_not_cut_down_to_32_bits():
    with pytest.raises(InvalidInput, match="position 1 is 4294967296"):
        Tree(np.array([-1, 2**32]), np.array([1, 1]), np.array([1, 1]))


FRAMES = {
    "floats": pd.DataFrame,
    "nullable": lambda columns: pd.DataFrame(
        {**columns, "parent": pd.array(columns["parent"], "Int64")}
    ),
    "polars": pl.DataFrame,
}


@pytest.mark.parametrize("frame", FRAMES.values(), ids=FRAMES)
@pytest.mark.parametrize(
    "ids", [[0, 1, 2, 3], [-1, 0, 1, 2], [7, 5, 9, 6], [2**40, -8, 3, 2**52], [4, 5, 5, 7]]
)
def test_integer_ids_are_as_any_ids(frame, ids):
    rng = np.random.default_rng(1)
    for _ in range(40):
        parents = [None, *ids[:3]]
        for row in rng.integers(4, size=rng.integers(3)):
            parents[row] = [*ids, None, -1, 0, 99][rng.integers(8)]
        table = frame(
            {
                "id": ids,
                "parent": parents,
                "profit": [0, 5, 0, 1],
                "cost": [1, 2, 3, 4],
                "rule": [""] * 4,
            }
        )
        # A column of constraints sends a table the plain way.
        plain = outcome(lambda table=table: Tree.from_frame(table, constraint="rule"))
        assert outcome(lambda table=table: Tree.from_frame(table)) == plain, parents


def test_threads_may_all_be_the_first_to_need_the_layout():
    rng = np.random.default_rng(2)
    arrays = np.append(-1, rng.integers(np.arange(1, 50_000))), *rng.integers(1, 99, (2, 50_000))
    expected = len(prunus.frontier(Tree(*arrays)))
    with ThreadPoolExecutor(4) as pool:
        assert list(map(len, pool.map(prunus.frontier, [Tree(*arrays)] * 4))) == [expected] * 4
