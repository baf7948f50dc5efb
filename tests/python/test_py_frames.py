"""Ids of every type cross to the shared reader and back, and keep their meaning."""

import datetime
import pickle
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import prunus
import pyarrow as pa
import pytest
from prunus import InvalidInput, Network, Tree
from small_trees import TOWN, town

DAY = datetime.date(2020, 1, 1)
ODD_IDS = [
    [1, "1", 1.5],
    ["7", "7.0", "07"],
    ["", " ", "NA"],
    [(0, 1), (0, "1"), "(0, 1)"],
    [2**70, -(2**70), 0],
    [DAY, str(DAY), Decimal("0.5")],
    ["x" * 70_000, "x" * 70_001, "x"],
    ["Total", "null", "é\0"],
]


def chain(ids, root=None):
    columns = {"id": ids, "parent": [root, *ids[:-1]], "profit": [0, 0, 10], "cost": [1, 100, 1]}
    return pd.DataFrame({name: pd.Series(each, dtype=object) for name, each in columns.items()})


@pytest.mark.parametrize("ids", ODD_IDS, ids=range(len(ODD_IDS)))
def test_ids_that_text_would_confuse_stay_apart(ids):
    plan = prunus.best_ratio(Tree.from_frame(chain(ids)))
    assert (list(plan), plan.ratio) == (ids, Fraction(10, 102))
    assert plan.to_frame()["parent"].tolist()[1:] == ids[:-1]


@pytest.mark.parametrize("ids", [ids for ids in ODD_IDS if "" not in ids], ids=range(7))
def test_the_same_in_a_network(ids):
    rows = chain(ids)
    edges = rows[1:].rename(columns={"parent": "from", "id": "to"})[["from", "to", "cost"]]
    plan = prunus.best_net(Network.from_frame(edges, rows[["id", "profit"]], [ids[0]]), 0.01)
    assert (list(plan), plan.cost) == (ids, 101)


def test_a_frame_has_no_row_of_sums_and_no_words_for_none():
    rows = {"id": ["a", "Total"], "parent": [None, None], "profit": [1, 1], "cost": [1, 1]}
    assert len(Tree.from_frame(rows)) == 2
    with pytest.raises(InvalidInput, match='the parent "none"') as raised:
        Tree.from_frame(rows | {"parent": [None, "none"]})
    assert raised.value.nodes == ["Total"]


def test_an_error_names_the_callers_own_id():
    with pytest.raises(InvalidInput) as raised:
        Tree.from_frame(chain([5, 6, 6]))
    assert (raised.value.cause, raised.value.nodes) == ("bad_value", [6])


@pytest.mark.parametrize(
    "convert",
    [
        lambda rows: rows.astype({"parent": "float32"}),
        lambda rows: rows.astype({"parent": "Float32"}),
        lambda rows: pl.from_pandas(rows.astype({"parent": "float32"})),
        lambda rows: pa.Table.from_pandas(rows.astype({"parent": "float32"})),
        lambda rows: rows.astype({"id": "float64", "parent": "float32"}),
        lambda rows: rows.astype({"parent": "float32"}).astype({"parent": "category"}),
    ],
)
def test_a_float_parent_is_never_taken_for_its_neighbour(convert):
    def rows(first):
        return convert(chain([first, first + 1, first + 2]).infer_objects())

    assert prunus.best_ratio(Tree.from_frame(rows(2**24 - 3))).nodes == 3
    with pytest.raises(InvalidInput, match="float32 too large to be exact"):
        Tree.from_frame(rows(20_000_000))


def test_nor_is_a_float_end():
    ends = np.array([[20_000_000, 20_000_001]], np.float32)
    with pytest.raises(InvalidInput, match="too large to be exact"):
        Tree.from_edges(ends, 20_000_000, {}, 1)
    with pytest.raises(InvalidInput, match="too large to be exact"):
        Network.from_frame({"u": ends[:, 0], "v": ends[:, 1], "profit": [1]}, cost=1)


@pytest.mark.parametrize("parent", [[np.nan, 0], [0, 0], [None, 0], pd.array([None, 0], "Int64")])
def test_arrays_mark_a_root_as_frames_do(parent):
    assert prunus.best_ratio(Tree(parent, [1, 2], [1, 1])).ratio == Fraction(3, 2)


@pytest.mark.parametrize("kind", [pl.Categorical, pl.Enum(sorted(TOWN["id"]))])
def test_a_polars_answer_joins_back_by_category(kind):
    table = pl.DataFrame(TOWN).cast({"id": kind, "parent": kind})
    plan = prunus.best_ratio(Tree.from_frame(table))
    for each in (plan, pickle.loads(pickle.dumps(plan))):
        joined = table.join(each.to_frame(), on="id", maintain_order="left")
        assert joined["selected"].to_list() == [True, True, False, True]


@pytest.mark.parametrize(
    "table",
    [
        pd.DataFrame(TOWN).set_index("id"),
        pd.DataFrame(TOWN).set_index("id").rename_axis(None),
        pd.DataFrame(TOWN).set_index(["parent", "id"]),
        pd.DataFrame(TOWN).astype({"id": object, "parent": "string[python]"}),
        pd.DataFrame(TOWN).convert_dtypes(dtype_backend="pyarrow"),
        pa.concat_tables([pa.table(TOWN)] * 2).slice(1, 4).take([3, 0, 1, 2]),
        pa.concat_tables([pa.table(TOWN)] * 2).slice(4),
        TOWN,
    ],
)
def test_other_shapes_of_table(table):
    plan = prunus.best_ratio(Tree.from_frame(table))
    assert list(plan) == ["mill", "plant", "farm"]
    assert isinstance(plan.to_frame(), pa.Table if isinstance(table, pa.Table) else pd.DataFrame)


def test_the_ids_are_not_shared_with_the_caller():
    ids = np.array([5, 6])
    tree = Tree.from_frame({"id": ids, "parent": [-1, 5], "profit": [1, 1]}, cost=1)
    ids[0] = 9
    assert tree.ids.tolist() == [5, 6]


def test_one_cost_for_all():
    assert prunus.everything(Tree([-1, 0], [1, 1], Decimal("0.5"))).cost == 1
    assert prunus.everything(Tree.from_frame(TOWN, cost=2)).cost == 8
    tree = Tree.from_edges(pa.table([[0, 2], [1, 0]], ["a", "b"]), 0, [0, 1, 9], 3)
    plan = pickle.loads(pickle.dumps(prunus.best_net(tree)))
    assert (plan.cost, plan.edges.tolist()) == (3, [False, True])


def test_ratios_and_prices_take_a_floats_formats():
    plan, curve = prunus.best_ratio(town()), prunus.frontier(town())
    assert f"{plan.ratio:.2f} {plan.ratio} {plan.ratio!r}" == "1.50 3/2 Fraction(3, 2)"
    prices = curve.pieces[1].price_low, curve.price_for_ratio(), prunus.rollout(town()).steps[1][2]
    assert [f"{price:.1%}" for price in prices] == ["33.3%", "150.0%", "300.0%"]
    assert type(pickle.loads(pickle.dumps(plan.ratio))) is Fraction


def test_an_edge_followed_against_its_direction():
    graph = nx.DiGraph([("a", "b", {"cost": 1}), ("c", "b", {"cost": 1, "profit": 5})])
    with pytest.warns(UserWarning, match=r"1 of 2 edges .* against .* \('c', 'b'\)"):
        Tree.from_networkx(graph, "a")
