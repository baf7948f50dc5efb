"""The best connected part of a scored graph, as graph retrieval asks for it, against pcst_fast.

Our time runs from NumPy arrays to the plan's nodes and edges.
"""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import prunus
from measure import Row, Settings, agree, apart, fastest
from peers import pcst

NODES, EDGES, PRIZES = 1_500, 4_000, 10
KINDS = ("hubs", "uniform", "hubs, varied costs", "uniform, varied costs")


def generate(kind: str, seed: int) -> tuple[Any, Any, Any]:
    """(edges, prizes, costs) of a connected graph whose ten best matches have the prizes 10 to 1.

    With hubs, as in a knowledge graph, an end is drawn mostly from the first nodes.
    """
    random = np.random.default_rng(seed)
    skew = 3 if kind.startswith("hubs") else 1
    later = np.append(np.arange(1, NODES), random.integers(1, NODES, EDGES - NODES + 1))
    earlier = (later * random.random(EDGES) ** skew).astype(np.int64)
    edges = random.permutation(NODES)[np.column_stack([earlier, later])]
    prizes = np.zeros(NODES)
    prizes[random.choice(NODES, PRIZES, replace=False)] = np.arange(PRIZES, 0, -1)
    costs = random.uniform(0.1, 2, EDGES) if kind.endswith("costs") else np.full(EDGES, 0.5)
    return edges, prizes, costs


def _solve(edges: Any, prizes: Any, costs: Any) -> tuple[Any, Any, Any]:
    plan = prunus.best_net(prunus.Network.from_edges(edges, None, prizes, costs))
    return plan, plan.selected, plan.edges


def any_root(settings: Settings) -> Iterator[Row]:
    folder = pcst.install(settings.build)
    for kind in KINDS:
        graphs = [generate(kind, seed) for seed in range(2 if settings.quick else 25)]
        runs = [fastest(partial(_solve, *graph), patience=0.3) for graph in graphs]
        plans = [plan for _, (plan, _, _) in runs]
        peer = apart("peers.pcst", "any_root", graphs, folder, limit=45)
        agree(not peer.stopped, f"pcst_fast gave none on {kind}")
        lead = np.array([plan.net() for plan in plans]) - peer.answer
        proved = np.array([plan.status == "optimal" for plan in plans])
        worse, better = lead < -1e-9, lead > 1e-9  # its totals are rounded
        agree(not (worse & proved).any(), f"pcst_fast beats a proved plan on {kind}")
        figures = {
            "graphs": float(len(graphs)),
            "worse plans": float(worse.sum()),
            "better plans": float(better.sum()),
            "proved": float(proved.sum()),
        }
        seconds = sum(seconds for seconds, _ in runs)
        yield Row("any-root", kind, NODES, seconds, peer.seconds, figures=figures)
