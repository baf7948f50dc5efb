"""Reads arrays, edge lists, data frames and graphs into the parts of a tree."""

from collections.abc import Hashable
from itertools import chain, repeat
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._columns import Column, Values, column, indices, to_array
from ._errors import InvalidInput, hint, unknown_choice
from ._ids import Ids, first_missing, is_missing, plain
from ._labels import check_labels, index_of, made_by
from ._numbers import Kinds, Scalar, widest, with_root_cost
from ._output import optional

CONSTRAINTS = ("required", "forbidden", "existing")
ROOT_MARKS = ("", -1, 0)
SPAN = (
    "take a spanning tree first, as networkx.minimum_spanning_tree does, or use the prunus "
    "command, which cuts loops"
)


class Options(NamedTuple):
    root_cost: Scalar
    optional_roots: bool


class Parts(NamedTuple):
    core: _core.Tree
    ids: Ids
    kinds: Kinds
    library: str = "pandas"  # which makes the frames of this tree's answers
    labels: Any = None  # the caller's pandas index, which those frames keep

    def check_labels(self, values: Any, name: str) -> None:
        """For values by node."""
        check_labels(
            values, name, "the tree's rows, nor its ids", self.labels, self.ids.names or self.labels
        )


def _from_parents(
    ids: Ids, parents: NDArray[np.int32], profit: Values, cost: Values, options: Options
) -> Parts:
    with ids.naming():
        profits, costs = column(profit, "profit"), column(cost, "cost")
        kinds, root_cost = with_root_cost(profits.kind, costs.kind, options.root_cost)
        core = _core.Tree.from_parents(
            parents, profits.core, costs.core, root_cost, bool(options.optional_roots)
        )
    return Parts(core, ids, kinds)


def from_arrays(parent: Values, profit: Values, cost: Values, options: Options) -> Parts:
    array = to_array(parent, "parent")
    parents = indices(array, "parent", -1, len(array))
    columns = {"parent": parent, "profit": profit, "cost": cost}
    index = next((each for each in map(index_of, columns.values()) if each is not None), None)
    for name, values in columns.items():
        check_labels(values, name, "the other columns", index)
    return _from_parents(Ids(len(array)), parents, profit, cost, options)._replace(labels=index)


def _from_ends(
    ids: Ids,
    ends: NDArray[np.int32],
    root: Any,
    profit: Values,
    edge_costs: Column,
    options: Options,
    edge_profits: Column | None = None,
    node_cost: Values | None = None,
) -> Parts:
    roots = ids.positions(root, "root")
    with hint(SPAN, "cycle"), ids.naming():
        profits = column(profit, "profit")
        own = None if node_cost is None else column(node_cost, "cost")
        profit_kind = widest(each.kind for each in (profits, edge_profits) if each)
        cost_kind = widest(each.kind for each in (edge_costs, own) if each)
        kinds, root_cost = with_root_cost(profit_kind, cost_kind, options.root_cost)
        core = _core.Tree.from_edges(
            ends,
            roots,
            profits.core,
            edge_costs.core,
            edge_profits.core if edge_profits else None,
            own.core if own else None,
            root_cost,
            bool(options.optional_roots),
        )
    return Parts(core, ids, kinds)


def _ends(edges: Any) -> Any:
    """The two ends of each edge in turn."""
    if isinstance(edges, np.ndarray) and edges.ndim == 2 and edges.shape[1] == 2:
        return edges.reshape(-1)
    if hasattr(edges, "columns"):
        edges = zip(*(plain(series(edges, name)) for name in edges.columns), strict=True)
    pairs = list(edges)
    for position, pair in enumerate(pairs):
        if isinstance(pair, str) or not hasattr(pair, "__len__") or len(pair) != 2:
            raise InvalidInput(f"the edge at position {position} is {pair!r}, which is not a pair")
    return list(chain.from_iterable(pairs))


def _positions(ids: Ids, names: list[Any]) -> NDArray[np.int32]:
    """-1 for a name that is no id."""
    return np.fromiter(map(ids.index.get, names, repeat(-1)), np.int32, len(names))


def from_edges(edges: Any, root: Any, profit: Any, cost: Values, options: Options) -> Parts:
    ends, index = _ends(edges), index_of(profit)
    check_labels(cost, "cost", "the edges", index_of(edges))
    if hasattr(profit, "columns"):
        raise InvalidInput("profit must be one column, such as frame['profit'], not a frame")
    if hasattr(profit, "keys"):
        ends = plain(ends)
        given = Ids(len(profit), plain(profit.keys()))
        given.check_distinct()
        if (position := first_missing(ends)) is not None:
            raise InvalidInput(f"an end of the edge at position {position // 2} is missing")
        names = list(dict.fromkeys(chain(given.index, ends)))
        ids = Ids(len(names), names)
        profit = [value for _, value in profit.items()] + [0] * (ids.size - given.size)
        positions = _positions(ids, ends)
        if index is not None and ids.size > given.size:
            index = index.append(optional("pandas", "pandas").Index(names[given.size :]))
    else:
        profit = to_array(profit, "profit")
        ids = Ids(len(profit))
        ends = to_array(ends, "edges")
        positions = np.empty(len(ends), np.int32)
        with hint("with profit as a list the ends are positions in it; for ids, give a dict"):
            for side, name in enumerate(("first end of the edge", "second end of the edge")):
                positions[side::2] = indices(ends[side::2], name, 0, ids.size)
    costs = column(cost, "cost of the edge")
    return _from_ends(ids, positions, root, profit, costs, options)._replace(labels=index)


def _edge_column(edges: list[Any], attribute: str, name: str, default: int | None) -> Column:
    try:
        return column([edge[2].get(attribute, default) for edge in edges], name)
    except InvalidInput as error:
        (position,) = error.nodes
        assert isinstance(position, int)
        pair = edges[position][:2]
        message = str(error).replace(f"at position {position}", f"of the edge {pair!r}", 1)
        raise InvalidInput(message, error.cause, pair) from None


def from_graph(graph: Any, root: Any, profit: str, cost: str, options: Options) -> Parts:
    ids = Ids(len(graph), list(graph))
    if root is None:
        if not graph.is_directed():
            raise InvalidInput("an undirected graph needs a root")
        root = [node for node, degree in graph.in_degree() if degree == 0]
    nodes = [attributes for _, attributes in graph.nodes(data=True)]
    edges = list(graph.edges(data=True))
    on_nodes, on_edges = set().union(*nodes), set().union(*(edge[2] for edge in edges))
    for name in (profit, cost) if edges else (profit,):
        if name not in on_nodes | on_edges:
            raise InvalidInput(f"no edge or node has the attribute {name!r}")
    edge_profits = _edge_column(edges, profit, "profit", 0) if profit in on_edges else None
    edge_costs = _edge_column(edges, cost, "cost", None if cost in on_edges else 0)
    ends = _positions(ids, [end for edge in edges for end in edge[:2]])
    profits = [attributes.get(profit, 0) for attributes in nodes]
    node_costs = [attributes.get(cost, 0) for attributes in nodes] if cost in on_nodes else None
    return _from_ends(ids, ends, root, profits, edge_costs, options, edge_profits, node_costs)


def series(frame: Any, name: Hashable) -> Any:
    """A column of a pandas, Polars or Dask frame."""
    kind = type(frame).__name__
    known = made_by(frame, "pandas", "polars", "dask")
    if not known or kind == "LazyFrame" or not hasattr(frame, "columns"):
        raise InvalidInput(f"a pandas or Polars DataFrame is needed, not {kind}")
    names = list(frame.columns)
    if names.count(name) != 1:
        fault = "more than one" if name in names else "no"
        raise InvalidInput(f"there is {fault} column {name!r} among {names}")
    return frame[name]


def _parents(ids: Ids, names: list[Any]) -> NDArray[np.int32]:
    parents = _positions(ids, names)
    # A gap for the root turns a pandas column of integers into floats, which skip large ids.
    if ids.array.dtype == np.int64 and ids.size and np.abs(ids.array).max() >= 2**53:
        for position, name in enumerate(names):
            if isinstance(name, float) and abs(name) >= 2**53:
                message = f"the parent of node {ids[position]!r} is a float too large to be exact"
                raise InvalidInput(f"{message}: use the dtype Int64", "bad_value", [ids[position]])
    for position in np.flatnonzero(parents < 0).tolist():
        node, name = ids[position], names[position]
        if not (is_missing(name) or name in ROOT_MARKS):
            message = f"node {node!r} at position {position} has the parent {name!r}"
            raise InvalidInput(f"{message}, which is not among the ids", "bad_value", [node])
    parents[parents == np.arange(ids.size)] = -1
    check_root_marks(root_marks(ids, names, parents))
    return parents


def root_marks(ids: Ids, names: list[Any], parents: NDArray[np.int32]) -> dict[Any, Hashable]:
    """A root for each mark in use. None stands for a parent that is missing or the node itself."""
    roots = np.flatnonzero(parents < 0).tolist()
    return {
        None if is_missing(names[at]) or names[at] == ids[at] else names[at]: ids[at]
        for at in roots
    }


def check_root_marks(marks: dict[Any, Hashable]) -> None:
    """Beside roots that are marked another way, a parent 0 is likely a node that was left out."""
    if 0 in marks and len(marks) > 1:
        other = next(root for mark, root in marks.items() if mark != 0)
        raise InvalidInput(
            f"node {marks[0]!r} has the parent 0, which is not among the ids, and cannot mean a "
            f"root since the root {other!r} is marked another way",
            "bad_value",
            [marks[0]],
        )


def from_frame(frame: Any, names: tuple[Hashable, ...], options: Options) -> Parts:
    """`names` are those of the columns of ids, parents, profits and costs."""
    id_, parent, profit, cost = (series(frame, name) for name in names)
    ids = Ids(len(id_), plain(id_))
    ids.check_distinct()
    parts = _from_parents(ids, _parents(ids, plain(parent)), profit, cost, options)
    return parts._replace(
        library="polars" if made_by(frame, "polars") else "pandas", labels=index_of(frame)
    )


def constraints_in(words: Any, ids: Ids) -> dict[str, list[Hashable]]:
    """The nodes that a column marks with each constraint."""
    marked: dict[str, list[Hashable]] = {word: [] for word in CONSTRAINTS}
    for position, word in enumerate(plain(words)):
        if is_missing(word) or word == "":
            continue
        if word not in marked:
            where = f"the constraint at position {position} (node {ids[position]!r})"
            raise unknown_choice(where, word, [*CONSTRAINTS, ""])
        marked[word].append(ids[position])
    return marked
