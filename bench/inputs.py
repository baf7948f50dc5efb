"""The seeded trees and the real feeders that every contestant is given."""

import csv
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import polars as pl
import prunus
from numpy.typing import NDArray

SHAPES = ("random", "binary", "deep", "path", "star")
MOST = 10_000
# The root, root cost and budget of each network in the folder that PRUNUS_DATA names.
FEEDERS = {"ieee-european-lv": ("1", 200, 700), "epri-ckt5": ("_MDV_SUB_1_LSB", 5000, 30_000)}
FEEDER_UNIT = 1e-6


class Problem(NamedTuple):
    """The root's cost includes the root cost. A profit or cost of 1 stands for `unit`."""

    parent: NDArray[np.int64]
    profit: NDArray[Any]
    cost: NDArray[Any]
    unit: float = 1

    def tree(self) -> prunus.Tree:
        return prunus.Tree(self.parent, self.profit, self.cost)

    def as_floats(self) -> "Problem":
        """As pcst_fast needs them."""
        return self._replace(profit=self.profit.astype(float), cost=self.cost.astype(float))

    def edges(self) -> NDArray[np.int64]:
        """(child, parent) for each node but the root."""
        children = np.flatnonzero(self.parent >= 0)
        return np.column_stack([children, self.parent[children]])


def generate(shape: str, nodes: int, *, floats: bool = False, seed: int = 1) -> Problem:
    rng = np.random.default_rng(seed)
    child = np.arange(1, nodes)
    above: dict[str, Callable[[], Any]] = {
        "random": lambda: rng.integers(child),
        "binary": lambda: (child - 1) // 2,
        "deep": lambda: rng.integers(np.maximum(child - 20, 0), child),
        "path": lambda: child - 1,
        "star": lambda: child * 0,
    }
    parent = np.append(-1, above[shape]())
    size = (2, nodes)
    profit, cost = rng.uniform(1, MOST, size) if floats else rng.integers(1, MOST + 1, size)
    cost[0] += 500 * nodes
    return Problem(parent, profit, cost)


def node_table(problem: Problem, ids: str = "integer", *, shuffled: bool = False) -> Any:
    """A Polars frame. Its `ids` are "integer", "text" (as in node-7), or scattered."""
    parent, profit, cost, _ = problem
    names = pl.Series(np.arange(len(parent)))
    if ids in ("sparse integer", "random text"):
        names = pl.Series(np.random.default_rng(2).choice(2**48, len(parent), replace=False))
    if ids == "text":
        names = "node-" + names.cast(pl.String)
    elif ids == "random text":
        names = pl.Series([f"{name:012x}" for name in names])
    above = names.gather(pl.Series(parent).replace(-1, None))
    table = pl.DataFrame({"id": names, "parent": above, "profit": profit, "cost": cost})
    return table.sample(fraction=1, shuffle=True, seed=1) if shuffled else table


def feeders() -> dict[str, tuple[Problem, int]]:
    """Each with its budget, in whole millionths, since CP-SAT takes only integers."""
    if "PRUNUS_DATA" not in os.environ:
        print("PRUNUS_DATA is not set, so the real feeders are left out")
        return {}
    return {name: _feeder(Path(os.environ["PRUNUS_DATA"]) / name) for name in FEEDERS}


def _feeder(folder: Path) -> tuple[Problem, int]:
    def whole(text: str | int) -> int:
        return round(float(text) / FEEDER_UNIT)

    root, root_cost, budget = FEEDERS[folder.name]
    nodes, edges = (
        list(csv.DictReader((folder / name).read_text().splitlines()))
        for name in ("nodes.csv", "edges.csv")
    )
    position = {row["id"]: at for at, row in enumerate(nodes)}
    table = prunus.Tree.from_edges(
        [(position[row["from"]], position[row["to"]]) for row in edges],
        position[root],
        [whole(row["profit"]) for row in nodes],
        [whole(row["cost"]) for row in edges],
    ).to_frame()
    parent, profit, cost = (
        table[name].fillna(-1).to_numpy(np.int64, copy=True)
        for name in ("parent", "profit", "cost")
    )
    cost[position[root]] += whole(root_cost)
    return Problem(parent, profit, cost, FEEDER_UNIT), whole(budget)
