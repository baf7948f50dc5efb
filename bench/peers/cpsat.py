"""OR-Tools' CP-SAT: a Boolean for each node, which implies its parent's."""

import numpy as np
from inputs import Problem
from measure import Outcome
from ortools.sat.python import cp_model


def budget(problem: Problem, max_cost: int, limit: float) -> Outcome:
    model = cp_model.CpModel()
    built = [model.new_bool_var("") for _ in problem.parent]
    for node, parent in zip(built, problem.parent.tolist(), strict=True):
        model.add_bool_or([node] if parent < 0 else [~node, built[parent]])
    model.add(cp_model.LinearExpr.weighted_sum(built, problem.cost.tolist()) <= max_cost)
    model.maximize(cp_model.LinearExpr.weighted_sum(built, problem.profit.tolist()))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = limit
    # The fastest settings found: one search, with every implication in its linear relaxation from
    # the start. Its default portfolio of searches is far slower here.
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    solver.parameters.add_lp_constraints_lazily = False
    solver.parameters.cp_model_presolve = False
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE, cp_model.UNKNOWN):
        raise RuntimeError(f"CP-SAT ended with {solver.status_name(status)}")
    answer = None if status == cp_model.UNKNOWN else np.array([solver.value(x) > 0 for x in built])
    return Outcome(solver.wall_time, answer, stopped=status != cp_model.OPTIMAL)
