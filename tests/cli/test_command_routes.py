"""The choice of route: every question on a network with loops, against enumeration."""

import itertools
import random
from fractions import Fraction

import pytest

# Neither spanning tree is the best: S - a - b, which costs 110.
DETOUR = "from,to,cost\nS,a,100\nS,b,100\na,b,10\nS,x,60\nx,y,60\ny,a,60\n"
HOMES = "id,profit\na,80\nb,80\n"


def ask(prunus, command, *flags, edges=DETOUR, nodes=HOMES, status=0):
    return prunus.solve(edges, "--root", "S", *flags, command=command, nodes=nodes, status=status)


def text(prunus, command, *flags):
    files = prunus.write("in.csv", DETOUR), "--nodes", prunus.write("nodes.csv", HOMES)
    return prunus.run(command, *files, "--root", "S", *flags)


def test_a_route_that_no_spanning_tree_has(prunus):
    answer = ask(prunus, "net").json
    assert (answer["status"], answer["tree"]) == ("optimal", "search")
    assert (answer["net"], answer["bound"], answer["gap"]) == (50, 50, 0)
    assert "The network has 2 loops. The proof covers every route." in text(prunus, "net").out
    for loops in ("shortest-path", "min-spanning"):
        answer = ask(prunus, "net", "--loops", loops).json
        assert (answer["net"], answer["status"], answer["tree"]) == (0, "optimal-for-tree", loops)
        assert "bound" not in answer


def test_one_site_serves_the_customers_of_both(prunus):
    edges = "from,to,cost\nP,a,10\na,b,100\nb,Q,10\n"
    sites = "id,profit,cost\nP,0,1000\nQ,0,1000\na,1500,0\nb,500,0\n"
    flags = ("--root", "P", "--root", "Q", "--optional-roots")
    assert prunus.solve(edges, *flags, nodes=sites, command="net").json["net"] == 890


@pytest.mark.parametrize("edge", ["2,3,2,100", "2,1,2,100", "2,2,2,100"])
def test_a_profit_on_an_edge_is_not_lost_to_a_loop(prunus, edge):
    table = f"from,to,cost,profit\n1,2,1,7\n1,3,1,0\n{edge}\n"
    result = prunus.solve(table, "--root", 1, command="net")
    assert (result.json["net"], result.json["status"]) == (104, "optimal")
    assert "warning" not in result.err


def test_the_dearer_of_two_parallel_streets_has_the_profit(prunus):
    edges = "from,to,cost,profit\nS,a,100,0\nS,a,110,5000\n"
    assert ask(prunus, "net", edges=edges, nodes=None).json["net"] == 4890


def test_any_root(prunus):
    edges, homes = "from,to,cost\nS,a,100\na,b,10\nc,d,1\n", HOMES + "d,149\n"
    flags = ("--any-root", "--output", "plan.csv")
    answer = prunus.solve(edges, *flags, nodes=homes, command="net").json
    assert (answer["net"], answer["status"], prunus.selected()) == (150, "optimal", {"a", "b"})
    checked = prunus.solve(
        edges, "--any-root", "--plan", "plan.csv", "--price", 1, nodes=homes, command="check"
    )
    assert checked.json["gap"] == 0


def test_any_root_is_not_ignored_in_a_node_table(prunus):
    table = "id,parent,profit,cost\na,,0,50\nb,a,0,30\nc,b,90,1\n"
    assert "--any-root is for edges" in prunus.error(table, "--any-root", command="net")
    as_edges = ("--any-root", "--from", "parent", "--to", "id")
    edges, nodes = "id,parent,cost\nb,a,30\nc,b,1\n", "id,profit\nc,90\n"
    assert prunus.solve(edges, *as_edges, nodes=nodes, command="net").totals == (90, 0, 1)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--any-root", "--root", "S"), "give --root or --any-root, not both"),
        (("--any-root", "--loops", "min-spanning"), "grow from a root"),
        (("--any-root", "--loops", "refuse"), "the network has 2 loops, and --loops is refuse"),
        (("--any-root", "--minimize"), "needs a root"),
        (("--root", "S", "--gap", "-1"), "--gap: -1 is negative"),
        (("--root", "S", "--time-limit", "-1"), "is negative"),
    ],
)
def test_flags_that_do_not_go_together(prunus, flags, message):
    assert message in prunus.error(DETOUR, *flags, nodes=HOMES, command="net")


@pytest.mark.parametrize(
    "words", [("net", "--minimize"), ("net", "--price", -1), ("frontier", "--minimize")]
)
def test_what_is_not_searched_says_so(prunus, words):
    result = ask(prunus, *words)
    assert result.json["status"] == "optimal-for-tree" and "bound" not in result.json
    assert result.json["tree"] in ("shortest-path", "min-spanning")
    assert "only spanning trees were tried" in result.err


def test_a_budget_on_one_tree_has_no_bound(prunus):
    answer = ask(prunus, "budget", "--max-cost", 110, "--loops", "shortest-path").json
    assert (answer["profit"], answer["bound"], answer["gap"]) == (80, None, None)
    assert "80 or more" in text(prunus, "budget", "--max-cost", 110, "--loops", "shortest-path").out
    assert ask(prunus, "budget", "--max-cost", 110).json["bound"] == 160


def test_what_needs_one_tree_names_it(prunus):
    result = ask(prunus, "frontier", "--root-cost", 5, "--events", "events.csv")
    assert result.json["status"] == "optimal" and "--events needs one tree" in result.err
    route = {row["id"]: (row["parent"], row["plan_edge"]) for row in prunus.rows("events.csv")}
    assert set(route) == {"S", "a", "b", "x", "y"}
    assert route["b"] == ("a", "a to b") or route["a"] == ("b", "a to b")
    for flags in (("--hull",), ("--min-price", -1)):
        result = ask(prunus, "frontier", *flags)
        assert result.json["status"] == "optimal-for-tree" and "one tree" in result.err


def test_a_rollout_passes_through_the_best_ratio(prunus):
    answer = ask(prunus, "rollout", "--root-cost", 5).json
    assert (answer["status"], answer["tree"]) == ("optimal-for-tree", "search")
    assert [(step["profit"], step["cost"]) for step in answer["steps"][:2]] == [(0, 5), (160, 110)]


def test_optimize_sees_the_routes_of_the_frontier(prunus):
    answer = ask(prunus, "optimize", "--maximize", "X - Y").json
    assert (answer["value"], answer["status"]) == (50, "optimal-if-quasiconvex")
    answer = ask(prunus, "optimize", "--root-cost", 50).json
    assert (answer["value"], answer["bound"], answer["status"]) == (1, 1, "optimal")


def test_areas_with_and_without_loops_share_a_table(prunus):
    edges = "area," + DETOUR.replace("\n", "\nring,")[:-5] + "line,S,a,30\n"
    flags = ("--by", "area", "--root", "S", "--output", "plan.csv")
    files = prunus.write("in.csv", edges), "--nodes", prunus.write("nodes.csv", HOMES)
    assert [line.split() for line in prunus.run("net", *files, *flags).out.splitlines()] == [
        ["area", "status", "net", "profit", "cost", "nodes", "bound", "gap"],
        ["ring", "optimal", "(search)", "50", "160", "110", "3", "50", "0"],
        ["line", "optimal", "50", "80", "30", "2", "-", "-"],
    ]
    checked = prunus.run("check", *files, *flags[:4], "--plan", "plan.csv", "--price", 1, "--json")
    assert [group["gap"] for group in checked.json["groups"]] == [0, 0]


def all_plans(edges, profits):
    """The totals of each set of edges that hangs together from node 0."""
    for size in range(len(edges) + 1):
        for chosen in itertools.combinations(edges, size):
            nodes = {0}
            for _ in chosen:
                nodes |= {end for a, b, _ in chosen if {a, b} & nodes for end in (a, b)}
            if all(a in nodes for a, _, _ in chosen):
                yield sum(profits[node] for node in nodes), 4 + sum(cost for *_, cost in chosen)


@pytest.mark.parametrize("seed", range(6))
def test_each_question_agrees_with_enumeration(prunus, seed):
    draw = random.Random(seed)
    pairs = [(draw.randrange(node), node) for node in range(1, 7)]
    pairs += draw.sample([p for p in itertools.combinations(range(7), 2) if p not in pairs], 4)
    edges = [(a, b, draw.randrange(1, 12)) for a, b in pairs]
    profits = [0] + [draw.choice([0, -2, 5, 9, 14]) for _ in range(5)] + [12]
    plans = set(all_plans(edges, profits))
    table = "from,to,cost\n" + "".join(f"{a},{b},{cost}\n" for a, b, cost in edges)
    nodes = "id,profit\n" + "".join(f"{node},{profit}\n" for node, profit in enumerate(profits))

    def answer(command, *flags):
        flags += ("--root", 0, "--root-cost", 4)
        return prunus.solve(table, *flags, command=command, nodes=nodes).json

    def proved(*words):
        result = answer(*words)
        assert (result["status"], result["gap"]) == ("optimal", 0)
        return result

    def best(price):
        return max(profit - price * cost for profit, cost in plans)

    assert proved("net")["net"] == best(1)
    assert Fraction(proved("ratio")["ratio_exact"]) == max(Fraction(p, c) for p, c in plans)
    assert proved("budget", "--max-cost", 17)["profit"] == max(p for p, c in plans if c <= 17)
    assert proved("budget", "--min-profit", 8)["cost"] == min(c for p, c in plans if p >= 8)
    pieces = proved("frontier")["pieces"]
    for price in (Fraction(step, 8) for step in range(40)):
        assert max(piece["profit"] - price * piece["cost"] for piece in pieces) == best(price)
    poor = answer("net", "--loops", "shortest-path", "--price", "1/4", "--output", "plan.csv")
    checked = answer("check", "--plan", "plan.csv", "--price", 1)
    assert checked["gap"] == best(1) - poor["profit"] + poor["cost"]


HEAT = ("topotherm-district-heat", "Node_00259", 500)
WATER = ("ky4-water", "R-1", 5000)
FIBRE = ("cologne1-i101M2-fibre", "1", 100000)


def on_real(prunus, data, network, command, *flags):
    folder, root, root_cost = network
    files = data / folder / "edges.csv", "--nodes", data / folder / "nodes.csv"
    flags += () if command == "net" else ("--root-cost", root_cost)
    return prunus.run(command, *files, "--root", root, "--json", *flags).json


@pytest.mark.parametrize(
    ("network", "price", "net"),
    [
        (HEAT, "500", "2328863.350636"),
        (HEAT, "800", "521784.207861"),
        (WATER, "3e-7", "0.021765011695188"),
        (WATER, "5e-7", "0.005031204484688"),
        (FIBRE, "0.5", "368544.809481"),
        (FIBRE, "1", "230432.203479"),
    ],
)
def test_the_best_net_of_real_networks(prunus, data, network, price, net):
    answer = on_real(prunus, data, network, "net", "--price", price)
    assert (answer["net"], answer["status"]) == (pytest.approx(Fraction(net), rel=1e-9), "optimal")


@pytest.mark.parametrize(
    ("network", "profit", "cost"),
    [
        (HEAT, "3629476.711356", "4390.447119"),
        (WATER, "0.025735752915488", "47001.366848"),
        (FIBRE, "427370.227285", "296938.023806"),
    ],
)
def test_the_best_ratio_of_real_networks(prunus, data, network, profit, cost):
    answer = on_real(prunus, data, network, "ratio")
    assert answer["ratio"] == pytest.approx(Fraction(profit) / Fraction(cost), rel=1e-9)
    assert answer["status"] == "optimal"


@pytest.mark.parametrize(
    ("network", "budget", "profit"),
    [
        (HEAT, 3000, "2439014.203053"),
        (HEAT, 6000, "4879284.085765"),
    ],
)
def test_budgets_of_real_networks(prunus, data, network, budget, profit):
    answer = on_real(prunus, data, network, "budget", "--max-cost", budget)
    assert (answer["profit"], answer["status"]) == (Fraction(profit), "optimal")
