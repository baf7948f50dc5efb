"""HiGHS. Both models have a variable for each node, which is at most its parent's."""

import time
from typing import Any

import highspy
import numpy as np
from inputs import Problem
from measure import Outcome


def _model(problem: Problem, bounds: tuple[Any, Any], total_cost: tuple[float, float]) -> Any:
    size, edges = len(problem.parent), problem.edges()
    model = highspy.Highs()
    model.setOptionValue("output_flag", False)
    nodes = np.arange(size, dtype=np.int32)
    model.addVars(size, *(np.broadcast_to(bound, size).astype(float) for bound in bounds))
    model.changeColsCost(size, nodes, problem.profit * float(problem.unit))
    model.changeObjectiveSense(highspy.ObjSense.kMaximize)
    lower, upper = np.full(size - 1, -np.inf), np.zeros(size - 1)
    signs = np.tile([1.0, -1.0], size - 1)
    model.addRows(size - 1, lower, upper, edges.size, 2 * nodes[:-1], edges.ravel(), signs)
    model.addRow(*total_cost, size, nodes, problem.cost * float(problem.unit))
    return model


def _run(model: Any, **options: Any) -> Outcome:
    for name, value in options.items():
        model.setOptionValue(name, value)
    start = time.perf_counter()
    model.run()
    seconds = time.perf_counter() - start
    status = model.getModelStatus()
    stopped = status == highspy.HighsModelStatus.kTimeLimit
    if not stopped and status != highspy.HighsModelStatus.kOptimal:
        raise RuntimeError(f"HiGHS ended with {status}")
    solution = model.getSolution()
    return Outcome(seconds, np.array(solution.col_value) if solution.value_valid else None, stopped)


def ratio(problem: Problem, solver: str, limit: float) -> Outcome:
    """Charnes and Cooper's linear program. Its fixed total cost keeps the values near 1."""
    total = float(problem.cost.sum() * problem.unit)
    return _run(
        _model(problem, (0, np.inf), (total, total)), solver=solver, time_limit=float(limit)
    )


def budget(problem: Problem, max_cost: int, limit: float) -> Outcome:
    size = len(problem.parent)
    model = _model(problem, (problem.parent < 0, 1), (-np.inf, max_cost * problem.unit))
    model.changeColsIntegrality(size, np.arange(size), np.full(size, highspy.HighsVarType.kInteger))
    found = _run(model, mip_rel_gap=0.0, mip_abs_gap=0.0, time_limit=float(limit))
    return found._replace(answer=None if found.answer is None else found.answer > 0.5)
