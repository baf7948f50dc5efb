"""From a caller's frame to a tree, and the fixed cost of a call."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import prunus
from inputs import generate, node_table
from measure import Row, Settings, agree, apart, fastest
from peers import pcst

SMALL = 50
CALLS = 2000


def _positions(table: Any) -> Any:
    """Polars joins each parent to the row that has its id."""
    rows = table.select(parent="id").with_row_index("row")
    return table.select("parent").join(rows, on="parent", how="left", maintain_order="left")["row"]


def _frames(table: Any) -> dict[str, Any]:
    return {"Polars": table, "pandas": table.to_pandas()}


def from_frame(settings: Settings) -> Iterator[Row]:
    (nodes,) = settings.sizes(4 * 10**6)
    problem = generate("random", nodes)
    best = prunus.best_ratio(problem.tree()).ratio
    for ids, comparison in (
        ("integer", "frame"),
        ("sparse integer", "frame-sparse"),
        ("text", "frame-text"),
        ("random text", "frame-text"),
    ):
        for order in ("ordered", "shuffled"):
            table = node_table(problem, ids, shuffled=order == "shuffled")
            peer, positions = fastest(partial(_positions, table), runs=3)
            if comparison != "frame-text":
                parent = positions.cast(int).fill_null(-1)
                arrays = (each.to_numpy() for each in (parent, table["profit"], table["cost"]))
                peer, _ = fastest(partial(prunus.Tree, *arrays))
            for library, frame in _frames(table).items():
                case = f"{library}, {ids} ids, {order}"
                seconds, tree = fastest(partial(prunus.Tree.from_frame, frame), runs=5, patience=1)
                agree(prunus.best_ratio(tree).ratio == best, case)
                yield Row(comparison, case, nodes, seconds, peer)


def _calls(parent: Any, profit: Any, cost: Any) -> Any:
    for _ in range(CALLS):
        mask = prunus.best_net(prunus.Tree(parent, profit, cost)).selected
    return mask


def small(settings: Settings) -> Iterator[Row]:
    folder = pcst.install(settings.build)
    for shape in ("random", "star"):  # its slowest and its fastest
        problem = generate(shape, SMALL).as_floats()
        seconds, mask = fastest(partial(_calls, *problem[:3]))
        peer = apart("peers.pcst", "net", problem, folder, CALLS, limit=30)
        net = problem.profit - problem.cost
        agree(np.sum(net[mask]) >= np.sum(net[peer.answer]), f"pcst_fast on {shape}")
        yield Row("small", shape, SMALL, seconds / CALLS, peer.seconds)
