"""Plan files on networks with loops say which edges are built, and `check` reads that back."""

import json
from pathlib import Path

import pytest
from test_command_routes import DETOUR, HOMES

RELEASED = Path(__file__).parent / "plans"
# The street from a to b pays, b itself does not, and both crescents from S to a do.
STREETS = "from,to,cost,profit\nS,a,1,5\na,b,2,30\nb,S,50,0\nS,a,3,9\n"
DEAR_END = "id,profit\nb,-4\n"


def line(points, **properties):
    geometry = {"type": "LineString", "coordinates": points}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def point(place, **properties):
    geometry = {"type": "Point", "coordinates": place}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def collection(features):
    crs = {"type": "name", "properties": {"name": "EPSG:25832"}}
    return json.dumps({"type": "FeatureCollection", "crs": crs, "features": features})


def square(**properties):
    """A block with a spur from its far corner to a home. The way by the east is 40 shorter."""
    corners = [[0, 0], [100, 0], [100, 100], [-20, 100], [0, 0]]
    sides = [line(corners[i : i + 2], side=i, **properties) for i in range(3)]
    sides.append(line([[-20, 100], [-20, 0], [0, 0]], side=3, **properties))
    return collection([*sides, line([[100, 100], [200, 100]]), point([200, 100], profit=500)])


def on_map(prunus, content, command, *flags, status=0):
    flags += ("--root", "0,0")
    return prunus.solve(content, *flags, command=command, name="in.geojson", status=status).json


def features(prunus):
    return json.loads((prunus.folder / "plan.geojson").read_text())["features"]


def on_streets(prunus, command, *flags):
    return prunus.solve(STREETS, "--root", "S", *flags, command=command, nodes=DEAR_END)


def test_dead_ends_and_parallel_edges_have_rows_of_their_own(prunus):
    assert on_streets(prunus, "net", "--output", "plan.csv").totals == (44, 6, 2)
    built = [row for row in prunus.rows() if row["selected"] == "1" and row["plan_edge"]]
    assert {row["plan_edge"] for row in built} == {"S to a", "S to a (2)", "a to b"}
    assert sum(int(row["cost"]) for row in built) == 6
    assert [(row["id"], row["parent"]) for row in built if row["plan_edge"] == "a to b"] == [
        ("", "a")
    ]
    assert "b" not in prunus.selected()


@pytest.mark.parametrize("name", ["plan.csv", "plan.geojson"])
def test_such_a_plan_comes_back_whole(prunus, name):
    made = on_streets(prunus, "net", "--output", name)
    checked = on_streets(prunus, "check", "--plan", name, "--price", 1)
    assert (checked.totals, checked.json["status"]) == (made.totals, "optimal")


def test_a_street_that_pays_is_charged_though_it_ends_at_an_existing_node(prunus):
    edges = "from,to,cost,profit\nS,a,1,0\na,b,6,20\na,c,9,0\nc,b,9,0\n"
    flags = ("--root", "S", "--constraint", "state", "--output", "plan.csv")
    made = prunus.solve(edges, *flags, command="net", nodes="id,profit,state\nb,0,existing\n")
    charged = sum(int(row["charged_cost"]) for row in prunus.rows() if row["selected"] == "1")
    assert made.json["cost"] == charged == 7


def test_a_rollout_lists_each_edge_once(prunus):
    steps = on_streets(prunus, "rollout", "--root-cost", 1, "--output", "plan.csv").json["steps"]
    rows = prunus.rows()
    assert [row["order"] for row in rows] == [str(i + 1) for i in range(len(rows))]
    assert sum(step["nodes"] for step in steps) == 3
    assert {row["plan_edge"] for row in rows} == {"", "S to a", "S to a (2)", "a to b"}
    total = 1
    for row in rows:
        total += int(row["cost"] or 0)
        assert int(row["total_cost"]) == total


@pytest.mark.parametrize("command", ["net", "rollout"])
@pytest.mark.parametrize("loops", ["best", "min-spanning"])
def test_an_existing_ring_is_written_as_existing(prunus, command, loops):
    flags = ("--constraint", "state", "--loops", loops, "--output")
    answer = on_map(prunus, square(state="existing"), command, *flags, "plan.geojson")
    sides = [f["properties"] for f in features(prunus) if "side" in f["properties"]]
    column, value = ("selected", 1) if command == "net" else ("step", 0)
    assert [(side["existing"], side[column]) for side in sides] == [(1, value)] * 4
    assert answer.get("net", 400) == 400
    on_map(prunus, square(state="existing"), command, *flags, "plan.csv")
    assert sorted(row["side"] for row in prunus.rows() if row["existing"] == "1") == list("0123")


def test_a_route_is_changed_by_choosing_other_lines(prunus):
    assert on_map(prunus, square(), "net", "--output", "plan.geojson")["net"] == 200

    def check(sides, status=0):
        edited = features(prunus)
        for properties in (f["properties"] for f in edited if "side" in f["properties"]):
            properties["selected"] = int(properties["side"] in sides)
        plan = prunus.write("edited.geojson", collection(edited))
        return on_map(prunus, square(), "check", "--plan", plan, "--price", 1, status=status)

    assert (check({0, 1})["gap"], check({2, 3})["gap"], check({0, 1, 2, 3})["gap"]) == (0, 40, 240)
    assert "no way to a root" in check({0, 2}, status=1)["problem"]


def check(prunus, plan, *flags, edges=DETOUR, status=0):
    flags += ("--root", "S", "--price", 1, "--plan", prunus.write("plan.csv", plan))
    return prunus.solve(edges, *flags, command="check", nodes=HOMES, status=status)


@pytest.mark.parametrize(
    ("plan", "cost"),
    [
        ("id,parent\nS,\na,S\nb,S\n", 200),
        ("id\nS\na\nb\n", 110),
        ("from,to\na,S\nS,b\n", 200),
        ("id,from,to,selected\n1,S,a,1\n2,S,b,1\n3,a,b,1\n4,S,x,0\n", 210),
        # The parent of b was changed, and the name of its edge was not.
        ("id,parent,plan_edge\nS,,\na,S,S to a\nb,S,a to b\n", 200),
        ("id,parent,plan_edge\nS,,\na,S,S to a\nb,a,a to b\n,,S to b\n", 210),
    ],
)
def test_a_design_is_judged_against_the_best_route(prunus, plan, cost):
    answer = check(prunus, plan).json
    assert (answer["cost"], answer["best"], answer["gap"]) == (cost, 50, cost - 110)
    assert (answer["tree"], answer["status"]) == ("plan", "feasible" if cost > 110 else "optimal")


@pytest.mark.parametrize(("rows", "cost"), [("S,a,0\nS,a,1\n", 7), ("a,S,1\n", 3)])
def test_parallel_edges_in_a_list_go_by_order_or_by_cost(prunus, rows, cost):
    edges = "from,to,cost\nS,a,3\nS,a,7\nS,b,1\nb,a,9\n"
    assert check(prunus, "from,to,selected\n" + rows, edges=edges).json["cost"] == cost


@pytest.mark.parametrize(
    ("plan", "status", "message"),
    [
        ("from,to\nS,y\n", 2, 'plan.csv:2: the network has no edge between "S" and "y"'),
        ("from,to\nS,z\n", 2, 'plan.csv:2: "z" is not in the network'),
        ("id,plan_edge\nS,\n,S to y\n", 2, 'plan.csv:3: the edge "S to y" is not in the network'),
        ("from,to\na,b\n", 1, "no way to a root"),
        ("id,parent\nS,\ny,S\n", 1, 'plan.csv:3: node \\"y\\"'),
    ],
)
def test_designs_that_the_network_does_not_allow(prunus, plan, status, message):
    result = check(prunus, plan, status=status)
    assert message in result.err + result.out


def test_a_list_of_edges_for_a_tree(prunus):
    tree = "from,to,cost\nS,a,1\na,b,2\n"
    assert check(prunus, "from,to\nb,a\nS,a\n", edges=tree).totals == (160, 3, 3)
    problem = check(prunus, "from,to\na,b\n", edges=tree, status=1).json["problem"]
    assert '"a" is in the plan, but the edge that leads to it is not' in problem


def test_ids_that_make_edges_hard_to_name(prunus):
    ids = ["=x", "a to b", "a", "b (2)", "b"]
    edges = "from,to,cost,profit\n" + "".join(f"{u},{v},1,2\n" for u in ids for v in ids if u < v)
    edges += "a,b,1,3\na to b,b,1,3\na,b to b,1,3\n"
    made = prunus.solve(edges, "--root", "a", "--output", "plan.csv", command="net")
    names = [row["plan_edge"] for row in prunus.rows() if row["plan_edge"]]
    assert len(set(names)) == len(names) == 13 and not any(name[0] == "=" for name in names)
    flags = ("--root", "a", "--plan", "plan.csv", "--price", 1)
    assert prunus.solve(edges, *flags, command="check").totals == made.totals


@pytest.mark.parametrize("name", ["block.v1.csv", "block.v1.geojson"])
def test_plan_files_of_the_first_release_open(prunus, name):
    answer = on_map(prunus, square(), "check", "--plan", RELEASED / name, "--price", 1)
    assert (answer["profit"], answer["cost"], answer["nodes"], answer["gap"]) == (500, 300, 4, 0)
