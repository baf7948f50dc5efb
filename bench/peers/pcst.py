"""pcst_fast, the usual solver for prize-collecting Steiner trees, with strong pruning."""

import subprocess
import sys
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from inputs import Problem
from measure import Outcome, fastest

VERSION = "1.0.10"


def install(build: Path) -> Path:
    """Compiles it into a folder of its own: the published wheels give wrong answers on NumPy 2."""
    folder = build / "bench" / f"pcst_fast-{VERSION}-{sys.implementation.cache_tag}"
    if not folder.exists():
        options = ["--quiet", "--no-deps", "--no-binary", "pcst_fast", "--target", str(folder)]
        pip = [sys.executable, "-m", "pip", "install", *options, f"pcst_fast=={VERSION}"]
        subprocess.run(pip, check=True)
    return folder


def net(problem: Problem, folder: Path, calls: int = 1) -> Outcome:
    """The time of one call, as the mean of `calls`."""
    sys.path.insert(0, str(folder))
    from pcst_fast import pcst_fast

    edges = problem.edges()
    costs = problem.cost[edges[:, 0]]

    def solve() -> Any:
        for _ in range(calls):
            nodes, _ = pcst_fast(edges, problem.profit, costs, 0, 1, "strong", 0)
        return nodes

    seconds, nodes = fastest(solve)
    return Outcome(seconds / calls, np.isin(np.arange(len(problem.parent)), nodes))


def any_root(graphs: list[tuple[Any, Any, Any]], folder: Path) -> Outcome:
    """The total time for graphs of (edges, prizes, costs), and each one's best net value.

    The time is that of strong pruning. The value is the better of that and of "gw" pruning.
    """
    sys.path.insert(0, str(folder))
    from pcst_fast import pcst_fast

    total, values = 0.0, []
    for edges, prizes, costs in graphs:
        solve = partial(pcst_fast, edges, prizes, costs, -1, 1)
        seconds, strong = fastest(partial(solve, "strong", 0))
        total += seconds
        plans = strong, solve("gw", 0)
        values.append(max(prizes[nodes].sum() - costs[used].sum() for nodes, used in plans))
    return Outcome(total, values)


def networks(graphs: list[Any], folder: Path) -> Outcome:
    """For each graph, its time and its plan's net value."""
    sys.path.insert(0, str(folder))
    from pcst_fast import pcst_fast

    outcomes = []
    for graph in graphs:
        root = -1 if graph.root is None else graph.root
        arrays = graph.edges, graph.profit.astype(float), graph.cost * float(graph.price)
        solve = partial(pcst_fast, *arrays, root, 1, "strong", 0)
        seconds, (nodes, used) = fastest(solve, patience=0.3)
        net = int(graph.profit[nodes].sum()) - graph.price * int(graph.cost[used].sum())
        outcomes.append(Outcome(seconds, net))
    return Outcome(0, outcomes)
