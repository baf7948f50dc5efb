"""A budget on a network with loops, as a flow model for HiGHS.

Each direction of an edge and each node is a binary variable. A node has one arc in, and no edge is
used both ways. With few customers each has a flow of its own, which is as tight as all cuts are;
with many, that model is too large, and they share one.
"""

import time
from typing import Any

import highspy
import numpy as np
from measure import Outcome
from networks import Graph
from scipy import sparse

FEW_CUSTOMERS = 20


def _rows(graph: Graph, max_cost: int) -> tuple[Any, Any, Any]:
    """The matrix over (arcs, nodes, flows), and each row's least and most."""
    size, links = len(graph.profit), len(graph.edges)
    tails, heads = np.concatenate([graph.edges, graph.edges[:, ::-1]]).T
    arcs, nodes = sparse.identity(2 * links, format="csr"), sparse.identity(size, format="csr")
    into, out_of = nodes[heads].T.tocsr(), nodes[tails].T.tocsr()
    both_ways = arcs + arcs[np.roll(np.arange(2 * links), links)]
    others = np.arange(size) != graph.root
    is_customer = (graph.profit > 0) & others
    count = int(is_customer.sum())
    sinks = nodes[is_customer].toarray() if count <= FEW_CUSTOMERS else [is_customer * 1.0]
    each = sparse.identity(len(sinks))
    capacity = count / len(sinks)
    blocks: list[Any] = [
        ([into, -sparse.diags(others * 1.0), None], 0, 0),
        ([both_ways, -out_of.T, None], -np.inf, 0),
        (
            [sparse.csr_matrix(np.tile(graph.cost, 2) / max_cost * 1e4), None, None],
            0,
            1e4 * (1 - graph.root_cost / max_cost),
        ),
        (
            [
                None,
                -sparse.vstack([sparse.diags(sink).tocsr()[others] for sink in sinks]),
                sparse.kron(each, (into - out_of)[others]),
            ],
            0,
            0,
        ),
        (
            [-capacity * sparse.vstack([arcs] * len(sinks)), None, sparse.kron(each, arcs)],
            -np.inf,
            0,
        ),
    ]
    heights = [next(part for part in row if part is not None).shape[0] for row, _, _ in blocks]
    lower, upper = (np.repeat([float(block[side]) for block in blocks], heights) for side in (1, 2))
    return sparse.bmat([row for row, _, _ in blocks], format="csr"), lower, upper


def budget(graph: Graph, max_cost: int, limit: float) -> Outcome:
    """The answer is the best profit that it found."""
    matrix, lower, upper = _rows(graph, max_cost)
    first, columns = 2 * len(graph.edges), matrix.shape[1]
    binary = first + len(graph.profit)
    least, most = np.zeros(columns), np.where(np.arange(columns) < binary, 1, np.inf)
    least[first + int(graph.root or 0)] = 1
    model = highspy.Highs()
    for name, value in {
        "output_flag": False,
        "mip_rel_gap": 0.0,
        "time_limit": float(limit),
    }.items():
        model.setOptionValue(name, value)
    model.addVars(columns, least, most)
    profit = graph.profit / graph.profit.max() * 1e3
    model.changeColsCost(len(profit), np.arange(first, binary), profit)
    model.changeObjectiveSense(highspy.ObjSense.kMaximize)
    model.addRows(
        len(lower), lower, upper, matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data
    )
    model.changeColsIntegrality(
        binary, np.arange(binary), np.full(binary, highspy.HighsVarType.kInteger)
    )
    start = time.perf_counter()
    model.run()
    seconds = time.perf_counter() - start
    solution = model.getSolution()
    taken = np.array(solution.col_value[first:binary]) > 0.5
    found = int(graph.profit[taken].sum()) if solution.value_valid else None
    return Outcome(seconds, found, model.getModelStatus() != highspy.HighsModelStatus.kOptimal)
