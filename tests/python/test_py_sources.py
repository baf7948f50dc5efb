"""Edge lists, frames and graphs keep the user's ids, in answers and in errors."""

import os
import pickle
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import prunus
import pytest
from prunus import InvalidInput, NoAnswer, Tree
from small_trees import TOWN, town

frames = pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame], ids=["pandas", "polars"])


def graph_of_town(kind=nx.Graph):
    graph = kind()
    for node, profit in zip(TOWN["id"], TOWN["profit"], strict=True):
        graph.add_node(node, profit=profit)
    graph.nodes["plant"]["cost"] = 4
    graph.nodes["farm"]["cost"] = 0.5
    edges = [("plant", "mill", 2), ("plant", "hill", 3), ("mill", "farm", 1.5)]
    graph.add_weighted_edges_from(edges, weight="cost")
    return graph


@pytest.mark.parametrize(
    "build",
    [
        town,
        lambda: Tree.from_frame(pd.DataFrame(TOWN, index=[7, 5, 3, 1])),
        lambda: Tree.from_frame(pd.DataFrame(TOWN).astype({"id": "category", "parent": "string"})),
        lambda: Tree.from_frame(pl.DataFrame(TOWN)),
        lambda: Tree.from_networkx(graph_of_town(), "plant"),
        lambda: Tree.from_networkx(graph_of_town(nx.DiGraph)),
        lambda: Tree.from_networkx(graph_of_town(nx.MultiGraph), ["plant"]),
    ],
)
def test_each_source_gives_the_same_plan(build):
    plan = prunus.best_ratio(build())
    assert plan.selected.tolist() == [True, True, False, True]
    assert list(plan) == ["mill", "plant", "farm"]
    assert ("farm" in plan, "hill" in plan, "nowhere" in plan, 0 in plan) == (1, 0, 0, 0)
    assert plan.ratio == Fraction(3, 2)


@pytest.mark.parametrize("edges", [list, np.array, pd.DataFrame])
def test_edges_between_positions(edges):
    tree = Tree.from_edges(edges([(1, 0), (1, 2)]), 2, [5, 1, 0], [3, 4])
    assert tree.to_frame()["cost"].tolist() == [3, 4, 0]


def test_nodes_that_only_the_edges_have_come_last_with_no_profit():
    tree = Tree.from_edges([(30, 10), (30, 20)], 10, pd.Series({20: 7}), [1, 2])
    assert tree.ids.tolist() == [20, 30, 10]
    assert tree.to_frame()["profit"].tolist() == [7, 0, 0]


def test_tuples_as_ids():
    graph = nx.grid_2d_graph(1, 3)
    nx.set_node_attributes(graph, 2, "profit")
    nx.set_edge_attributes(graph, 1, "cost")
    tree = Tree.from_networkx(graph, (0, 0)).constrained(forbidden=(0, 2))
    assert list(prunus.best_net(tree)) == [(0, 0), (0, 1)]


@frames
@pytest.mark.parametrize("root", [None, -1, 0, 10])
def test_integer_ids(frame, root):
    data = {"id": [30, 10, 20], "parent": [10, root, 30], "profit": [1, 1, 9], "cost": [1, 1, 1]}
    table = prunus.best_ratio(Tree.from_frame(frame(data))).to_frame()
    assert isinstance(table, frame)
    assert list(table.columns) == ["id", "parent", "profit", "cost", "selected"]
    assert Tree.from_frame(table).ids.tolist() == [30, 10, 20]
    assert table["parent"].to_list()[::2] == [10, 30]


def test_large_ids_are_never_matched_through_floats():
    ids = [2**53, 2**53 + 1, 5]
    data = {"id": ids, "parent": [None, ids[0], ids[1]], "profit": 1, "cost": 1}
    with pytest.raises(InvalidInput, match="Int64"):
        Tree.from_frame(pd.DataFrame(data))
    tree = Tree.from_frame(pd.DataFrame(data | {"parent": pd.array(data["parent"], "Int64")}))
    assert tree.to_frame()["parent"][2] == ids[1]


@frames
def test_named_columns_and_constraints(frame):
    data = dict(zip("abcd", TOWN.values(), strict=True), e=["existing", None, "required", ""])
    tree = Tree.from_frame(frame(data), id="a", parent="b", profit="c", cost="d", constraint="e")
    plan = prunus.best_net(tree, 100)
    assert (list(plan), plan.profit, plan.cost) == (["mill", "plant", "hill"], 1, 7)
    assert repr(tree) == "<Tree of 4 nodes, 1 required, 1 existing>"


@frames
def test_decimals_come_back_in_frames(frame):
    costs = [Decimal(text) for text in ("0.25", "4", "3", "2")]
    assert Tree.from_frame(frame(TOWN | {"cost": costs})).to_frame()["cost"].to_list() == costs


@frames
@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"id": ["mill", "plant", "mill", "farm"]}, 'row 2: the id "mill" is repeated.* row 0'),
        ({"id": ["mill", "plant", None, "farm"]}, 'row 2: the column "id" is empty'),
        ({"parent": ["plant", None, "plnt", "mill"]}, '"hill" has the parent "plnt".*"plant"'),
        ({"parent": ["farm", None, "plant", "mill"]}, "node '(mill|farm)' is its own ancestor"),
        ({"cost": [1.0, 1.0, None, 1.0]}, r"cost at position 2 \(node 'hill'\) is NaN"),
        ({"rule": ["", "", "", "must"]}, 'row 3: the constraint "must" is not'),
    ],
)
def test_bad_frames(frame, change, message):
    with pytest.raises(InvalidInput, match=message):
        Tree.from_frame(frame(TOWN | {"rule": [""] * 4} | change), constraint="rule")


def test_a_missing_column_lists_the_others():
    with pytest.raises(InvalidInput, match=r"no column 'length' among .*'profit', 'cost'"):
        Tree.from_frame(pd.DataFrame(TOWN), cost="length")


@pytest.mark.parametrize(
    ("edges", "root", "message", "nodes"),
    [
        (["ab", "bc"], "z", "root 'z' is not", "z"),
        (["ab", "bc", "ca"], "a", "cycle through node '[abc]'", "abc"),
        (["ab", "cd"], "a", "no root reaches node 'c'", "cd"),
        (["ab", "bc"], ["a", "c"], "join node 'a' to root 'c'", "abc"),
        (["ab", ("b", None)], "a", "end of the edge at position 1 is missing", ""),
        (["ab", "bcd"], "a", "position 1 .* not a pair", ""),
    ],
)
def test_bad_edges(edges, root, message, nodes):
    with pytest.raises(InvalidInput, match=message) as raised:
        Tree.from_edges(map(tuple, edges), root, {}, [1] * len(edges))
    assert sorted(raised.value.nodes) == list(nodes)


def test_bad_graphs():
    graph = graph_of_town()
    with pytest.raises(InvalidInput, match="needs a root"):
        Tree.from_networkx(graph)
    with pytest.raises(InvalidInput, match="no edge or node has the attribute 'prize'"):
        Tree.from_networkx(graph, "plant", profit="prize")
    with pytest.raises(InvalidInput, match="no edge or node has the attribute 'km'"):
        Tree.from_networkx(graph, "plant", cost="km")
    graph.add_edge("farm", "barn")
    with pytest.raises(InvalidInput, match=r"cost of the edge \('farm', 'barn'\) is missing"):
        Tree.from_networkx(graph, "plant")


def test_errors_of_questions_name_ids():
    with pytest.raises(NoAnswer, match=r"'farm' .* forbidden node 'mill'") as raised:
        town().constrained(required="farm", forbidden=["mill"])
    assert (raised.value.cause, raised.value.nodes) == ("conflict", ["farm", "mill"])
    with pytest.raises(InvalidInput, match="required node 'barn' is not"):
        town().constrained(required="barn")
    with pytest.raises(InvalidInput, match="required node True is not"):
        Tree([-1, 0], [1, 1], [1, 1]).constrained(required=np.array([True, False]))
    with pytest.raises(InvalidInput, match="node 'hill' has a negative cost"):
        prunus.rollout(Tree.from_frame(pd.DataFrame(TOWN | {"cost": [1, 1, -1, 1]})))
    with pytest.raises(NoAnswer, match="unbounded") as raised:
        prunus.best_ratio(Tree.from_frame(pd.DataFrame(TOWN | {"cost": [0, 0, 1, 1]})))
    assert raised.value.nodes == ["mill"]


@pytest.mark.skipif("PRUNUS_DATA" not in os.environ, reason="PRUNUS_DATA is not set")
def test_a_real_feeder():
    folder = Path(os.environ["PRUNUS_DATA"]) / "ieee-european-lv"
    edges = pd.read_csv(folder / "edges.csv", converters={"cost": Decimal})
    nodes = pd.read_csv(folder / "nodes.csv", converters={"profit": Decimal}, index_col="id")
    tree = Tree.from_edges(edges[["from", "to"]], 1, nodes["profit"], edges["cost"], root_cost=200)
    plan = prunus.best_ratio(tree)
    assert (str(plan.profit), str(plan.cost), len(plan)) == ("432.486485", "1213.012446", 597)
    assert prunus.best_net(tree, 0.3).profit == Decimal("478.104518")
    assert len(prunus.frontier(tree)) == 15
    assert prunus.best_under_budget(tree, 700).profit == Decimal("218.71465")


def test_an_edges_profit_is_added_to_its_far_end():
    graph = nx.Graph([("b", "a", {"cost": 2, "profit": 50}), ("b", "c", {"cost": 1})])
    assert Tree.from_networkx(graph, "a").to_frame()["profit"].tolist() == [50, 0, 0]
    nx.set_node_attributes(graph, {"a": 1, "b": 0.5}, "profit")
    assert Tree.from_networkx(graph, "a").to_frame()["profit"].tolist() == [50.5, 1, 0]
    assert Tree.from_networkx(graph, "c").to_frame()["profit"].tolist() == [0.5, 51, 0]
    graph.edges["b", "c"]["profit"] = "9"
    with pytest.raises(InvalidInput, match=r"profit of the edge \('b', 'c'\) is '9'"):
        Tree.from_networkx(graph, "a")


@frames
@pytest.mark.parametrize("root", [None, -1, 1])
def test_a_parent_0_is_no_root_beside_roots_marked_another_way(frame, root):
    data = {"id": [1, 2, 3, 4], "parent": [root, 1, 1, 0], "profit": [1] * 4, "cost": [1] * 4}
    with pytest.raises(InvalidInput, match=r'"4" has the parent 0.* root "1" is marked'):
        Tree.from_frame(frame(data))
    assert len(Tree.from_frame(frame(data | {"parent": [0, 1, 1, 0]}))) == 4


@pytest.mark.parametrize(
    "index",
    [
        pd.RangeIndex(4),
        pd.Index([3, 2, 1, 0]),
        pd.Index(list("xxyy"), name="block"),
        pd.date_range("2020", periods=4, tz="UTC"),
        pd.MultiIndex.from_product([["b", "a"], [2, 1]], names=[1, 0]),
    ],
)
def test_answers_keep_the_index(index):
    table = pd.DataFrame(TOWN, index=index)
    built = Tree.from_frame(table)
    for tree in (built, pickle.loads(pickle.dumps(built)), built.constrained(required="mill")):
        table["selected"] = prunus.best_ratio(tree).to_frame()["selected"]
        assert table["selected"].tolist() == [True, True, False, True]
        assert prunus.plan_of(tree, table["selected"]).profit == 12
        assert tree.to_frame().index.names == index.names
        assert prunus.rollout(tree).to_frame().index.equals(index[[1, 0, 3, 2]])


def test_answers_keep_the_index_of_series():
    profit = pd.Series({2: 5, 1: 7})
    assert Tree([-1, 0], profit, profit).to_frame()["profit"].to_dict() == {2: 5, 1: 7}
    tree = Tree.from_edges([(0, 1), (0, 2)], 0, profit, [1, 1])
    assert tree.to_frame()["profit"].to_dict() == {2: 5, 1: 7, 0: 0}


def test_labels_are_never_contradicted():
    edges = pd.DataFrame({"from": "a", "to": ["b", "c"], "cost": [1, 100]}, index=[9, 4])
    ends, cost = edges[["from", "to"]], edges["cost"]
    tree = Tree.from_edges(ends, "a", {}, cost)
    marks = pd.Series({"a": 1, "b": 1, "c": 0})
    assert prunus.plan_of(tree, marks).cost == 1
    for ask in (
        lambda: Tree([-1, 0], cost, cost[::-1]),
        lambda: Tree.from_edges(ends, "a", {}, cost[::-1]),
        lambda: Tree.from_edges(ends.to_numpy(), "a", {}, pd.Series({"c": 100, "b": 1})),
        lambda: prunus.plan_of(tree, marks[["a", "c", "b"]]),
        lambda: prunus.plan_of(tree, pd.Series([1, 1, 0], [0, 2, 1])),
        lambda: prunus.everything(tree).plot(pos=pd.DataFrame({"x": marks, "y": 0})[::-1]),
    ):
        with pytest.raises(InvalidInput, match=r"the index of .* is not that of"):
            ask()


@frames
def test_existing_nodes_are_marked_so_that_the_rows_add_up(frame):
    tree = Tree.from_frame(frame(TOWN), root_cost=1).constrained(existing="mill")
    plan = prunus.best_ratio(tree)
    table = plan.to_frame()
    assert table["existing"].to_list() == [True, False, False, False]
    paid = (table["selected"] & ~table["existing"]).to_numpy()
    assert (paid @ TOWN["profit"], paid @ TOWN["cost"] + 1) == (plan.profit, plan.cost)
    assert prunus.rollout(tree).to_frame()["existing"].to_list() == [False, True, False, False]


def with_costs(*costs):
    return Tree.from_frame(pd.DataFrame(TOWN | {"profit": 1, "cost": costs}))


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: Tree.from_edges([(0, 1)], 0, pd.DataFrame([1, 2]), [1]), "one column"),
        (lambda: Tree.from_edges([("a", "b")], "a", [0, 5], [1]), "for ids, give a dict"),
        (lambda: Tree.from_frame(pl.LazyFrame(TOWN)), "table is needed, not LazyFrame$"),
        (
            lambda: Tree.from_networkx(graph_of_town(nx.MultiGraph).to_directed(), "mill"),
            "use prunus.Network",
        ),
        (lambda: prunus.plan_of(town(), ["plant", "mill"]), "True or False for each node"),
        (lambda: prunus.best_under_budget(town(), 7, time_limit=None), "math.inf sets no limit"),
        (lambda: prunus.best_ratio(Tree([-1, 0], [1, 1], [0, 1])), "reach node 0: .* root_cost="),
        (lambda: prunus.best_ratio(with_costs(0, 0, 1, 1)), "reach the nodes 'mill', 'plant':"),
        (
            lambda: prunus.best_ratio(with_costs(-2, 1, 5, 5)),
            "the nodes 'mill', 'plant' has no positive",
        ),
    ],
)
def test_errors_say_what_to_do(ask, message):
    with pytest.raises(prunus.Error, match=message):
        ask()


def test_an_index_named_id_does_not_hide_the_column():
    table = pd.DataFrame(TOWN)
    profit = table.set_index("id")["profit"]
    edges = table[["id", "parent"]].dropna()
    answer = Tree.from_edges(edges, "plant", profit, [1, 1, 1]).to_frame()
    assert len(answer.merge(table, on="id")) == 4
    assert profit.index.name == "id"
