"""The Python package against other solvers. Our time runs from NumPy arrays to `selected`."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import prunus
from inputs import SHAPES, Problem, feeders, generate
from measure import Row, Settings, agree, apart, fastest
from peers import pcst

LP_LIMIT = 8
NET_LIMIT = 45
BUDGET_LIMIT = 20


def ours(problem: Problem, question: Callable[..., Any], *arguments: Any) -> tuple[float, Any]:
    return fastest(lambda: question(problem.tree(), *arguments))


def linear_program(settings: Settings) -> Iterator[Row]:
    for shape in SHAPES:
        solvers = ["simplex", "ipm"]
        for nodes in settings.sizes(10**4, 10**5):
            problem = generate(shape, nodes)
            seconds, plan = ours(problem, prunus.best_ratio)
            limit = max(LP_LIMIT, 1500 * seconds)  # long enough for a stop to settle the target
            runs = {
                solver: apart("peers.highs", "ratio", problem, solver, limit, limit=limit)
                for solver in solvers
            }
            # The method that wins on the small tree goes on to the large one.
            solvers = [min(runs, key=lambda solver: runs[solver].seconds)]
            peer = runs[solvers[0]]
            if not peer.stopped:
                ratio = (problem.profit @ peer.answer) / (problem.cost @ peer.answer)
                agree(math.isclose(ratio, plan.ratio, rel_tol=1e-6), f"HiGHS on {shape}")
            yield Row("lp", shape, nodes, seconds, peer.seconds, peer.stopped)


def _net_from_edges(problem: Problem, edges: Any) -> prunus.Plan:
    profit, cost = problem.profit, problem.cost
    return prunus.best_net(prunus.Tree.from_edges(edges, 0, profit, cost[1:], root_cost=cost[0]))


def net(settings: Settings) -> Iterator[Row]:
    folder = pcst.install(settings.build)
    for shape in ("random", "star"):  # its slowest and its fastest
        for nodes in settings.sizes(10**4, 10**5, 10**6):
            problem = generate(shape, nodes).as_floats()
            seconds, plan = ours(problem, prunus.best_net)
            from_edges, same = fastest(partial(_net_from_edges, problem, problem.edges()))
            agree(same.net() == plan.net(), f"parents and edges on {shape}")
            peer = apart("peers.pcst", "net", problem, folder, limit=NET_LIMIT)
            figures = {}
            if not peer.stopped:
                shortfall = plan.net() - prunus.plan_of(problem.tree(), peer.answer).net()
                agree(shortfall >= 0, f"pcst_fast has the better plan on {shape}")
                figures["peer's shortfall"] = shortfall
            yield Row("net", shape, nodes, seconds, peer.seconds, peer.stopped, figures)
            yield Row("net-edges", shape, nodes, from_edges, peer.seconds, peer.stopped)


def _budget(case: str, problem: Problem, max_cost: int) -> Row:
    seconds, plan = ours(problem, prunus.best_under_budget, max_cost)
    agree(plan.status == "optimal", f"our search was stopped on {case}")
    runs = {
        name: apart(module, "budget", problem, max_cost, BUDGET_LIMIT, limit=BUDGET_LIMIT)
        for name, module in (("HiGHS", "peers.highs"), ("CP-SAT", "peers.cpsat"))
    }
    for name, run in runs.items():
        if run.answer is not None:
            theirs = prunus.plan_of(problem.tree(), run.answer)
            shortfall = float(1 - theirs.profit / plan.profit)
            agree(shortfall >= 0 or theirs.cost > max_cost, f"{name} has the better plan on {case}")
            agree(run.stopped or abs(shortfall) < 1e-6, f"{name} on {case}")
    peer = min(runs.values(), key=lambda run: (run.stopped, run.seconds))
    figures = {f"{name}, s": run.seconds for name, run in runs.items() if not run.stopped}
    return Row("budget", case, len(problem.parent), seconds, peer.seconds, peer.stopped, figures)


def budget(settings: Settings) -> Iterator[Row]:
    for nodes in settings.sizes(10**4, 10**5):
        problem = generate("random", nodes)
        yield _budget("random", problem, int(problem.cost.sum()) // 4)
    for name, (problem, max_cost) in list(feeders().items())[: 1 if settings.quick else None]:
        yield _budget(name, problem, max_cost)


def floats(settings: Settings) -> Iterator[Row]:
    (nodes,) = settings.sizes(10**6)
    for shape in SHAPES:
        problem = generate(shape, nodes, floats=True)
        profit, cost = (x.round().astype(int) for x in (problem.profit, problem.cost))
        seconds, plan = ours(problem, prunus.best_ratio)
        base, near = ours(Problem(problem.parent, profit, cost), prunus.best_ratio)
        agree(plan.exact and math.isclose(plan.ratio, near.ratio, rel_tol=1e-3), shape)
        yield Row("floats", shape, nodes, seconds, base)
