"""Plans that come back to `check`: as they were written, and after editing."""

import json
from fractions import Fraction

import pytest
from command_runner import HEADER, TOWN, TOWN_BEST

# The shortest paths reach both a and b from r. The spanning tree reaches b through a.
TRIANGLE = "from,to,cost\nr,a,4\na,b,2\nr,b,5\nx,y,1\n"
PRIZES = "id,profit\na,60\nb,60\n"


def check(prunus, network, plan, *flags, **options):
    return prunus.solve(
        network, "--plan", prunus.write("edited.csv", plan), *flags, command="check", **options
    )


@pytest.mark.parametrize("name", ["plan.csv", "plan.geojson"])
@pytest.mark.parametrize("flags", [(), ("--raw-text",)])
def test_our_own_plans(prunus, name, flags):
    town = TOWN.replace("hub", "=hub").replace("b,a", "'-b,a")
    prunus.solve(town, "--output", name, *flags)
    result = prunus.solve(town, "--plan", name, command="check")
    assert (result.totals, result.json["gap"]) == (TOWN_BEST, 0)


@pytest.mark.parametrize(
    "plan",
    [
        "id,parent,selected\nb,a,1\nc,hub,0\nhub,,1\na,hub,1\n",
        "id,selected\nhub,TRUE\na,yes\nb,x\nc,FALSE\n",
        "ID;Selected\r\nhub;WAHR\r\na;1,0\r\nb;X\r\nc;\r\n",
        "id,selected\n'hub,1\n'a,1\n'b,1\ngone,0\n",
        "id\nhub\na\nb\n",
        "id\tselected\nhub\t1\na\t1\nb\t1\n".encode("utf-16"),
    ],
    ids=["sorted", "words", "German", "apostrophes", "a list", "UTF-16"],
)
def test_edited_plans(prunus, plan):
    assert check(prunus, TOWN, plan).totals == TOWN_BEST


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("hub,,maybe\n", 'edited.csv:2: "maybe" in the column "selected"'),
        ("hub,,2\n", "neither yes nor no"),
        ("Hub,,1\n", 'edited.csv:2: "Hub" is not in the network (did you mean "hub"?)'),
        ("hub,,1\na,zz,1\n", 'the parent "zz"'),
        ("hub,,1\nhub,,0\n", "edited.csv:3"),
    ],
)
def test_plans_that_cannot_be_read(prunus, rows, message):
    assert message in check(prunus, TOWN, "id,parent,selected\n" + rows, status=2).err


@pytest.mark.parametrize(
    ("plan", "cost"),
    [
        ("id,parent\nr,\na,r\nb,a\n", 6),
        ("id,parent\nr,\na,r\nb,r\n", 9),
        ("id,parent\nr,\nb,r\na,b\n", 7),
        ("id\nr\nb\n", 5),
    ],
)
def test_with_loops_the_tree_follows_the_plan(prunus, plan, cost):
    for loops in ("best", "min-spanning"):
        assert (
            check(prunus, TRIANGLE, plan, "--root", "r", "--loops", loops, nodes=PRIZES).json[
                "cost"
            ]
            == cost
        )


@pytest.mark.parametrize("rows", ["b,a\n", "a,b\nb,a\n", "a,x\n", "x,\n"])
def test_parents_that_the_network_does_not_allow(prunus, rows):
    result = check(
        prunus, TRIANGLE, "id,parent\nr,\n" + rows, "--root", "r", nodes=PRIZES, status=1
    )
    assert result.json["valid"] is False and "edited.csv:" in result.json["problem"]


def test_a_map_of_lines_has_no_feature_for_its_root(prunus):
    def line(end, profit):
        return {
            "properties": {"profit": profit},
            "geometry": {"type": "LineString", "coordinates": [[0, 900], end]},
        }

    network = json.dumps({"features": [line([4, 900], 8), line([0, 905], 1)]})
    prunus.solve(network, "--root", "0,900", "--output", "plan.geojson")
    assert prunus.solve(
        network, "--root", "0,900", "--plan", "plan.geojson", command="check"
    ).totals == (8, 4, 2)


def test_a_plan_for_each_area(prunus):
    areas = "area," + HEADER + "=n,1,,0,2\n=n,2,1,9,1\ns,1,,8,4\ns,2,1,1,1\n"
    prunus.solve(areas, "--by", "area", "--output", "plan.csv")
    groups = prunus.solve(areas, "--by", "area", "--plan", "plan.csv", command="check").json[
        "groups"
    ]
    assert [(group["nodes"], group["gap"]) for group in groups] == [(2, 0), (1, 0)]


def test_an_area_with_no_name(prunus):
    areas = "area," + HEADER + ",1,,0,2\n,2,1,9,1\n"
    prunus.solve(areas, "--by", "area", "--output", "plan.geojson")
    result = prunus.solve(areas, "--by", "area", "--plan", "plan.geojson", command="check")
    assert result.json["groups"][0]["nodes"] == 2


def test_links_to_points_belong_to_their_area(prunus):
    shapes = [("LineString", [[0, 900], [9, 900]], 0), ("Point", [4, 903], 50)]
    features = [
        {
            "properties": {"zone": "n", "profit": profit},
            "geometry": {"type": kind, "coordinates": where},
        }
        for kind, where, profit in shapes
    ]
    flags = ("--by", "zone", "--root", "0,900")
    prunus.solve(json.dumps({"features": features}), *flags, "--output", "plan.geojson")
    plan = json.loads((prunus.folder / "plan.geojson").read_text())
    assert [feature["properties"]["zone"] for feature in plan["features"]] == ["n"] * 4
    result = prunus.run("check", "in.csv", *flags, "--plan", "plan.geojson", "--json")
    assert result.json["groups"][0]["cost"] == 7


def test_a_map_in_which_no_line_leads_to_a_node(prunus):
    ring = {"type": "LineString", "coordinates": [[0, 900], [5, 900], [5, 905], [0, 900]]}
    network = json.dumps({"features": [{"properties": {"profit": 1}, "geometry": ring}]})
    flags = ("--root", "0,900", "--root-cost", 1)
    prunus.solve(network, *flags, "--output", "plan.geojson")
    result = prunus.solve(network, *flags, "--plan", "plan.geojson", command="check")
    assert result.totals == (1, Fraction("18.071068"), 1)


def test_a_column_named_like_the_areas_does_not_take_their_place(prunus):
    edges, loads = "area,from,to,cost\nn,r,a,1\n", "Area,id,profit,area\n120,a,5,n\n"
    flags = ("--root", "r", "--by", "area")
    prunus.solve(edges, *flags, "--output", "plan.csv", nodes=loads)
    assert [(row["area"], row["input_Area"]) for row in prunus.rows()] == [("n", ""), ("n", "120")]
    checked = prunus.solve(edges, *flags, "--plan", "plan.csv", nodes=loads, command="check")
    assert checked.json["groups"][0]["gap"] == 0


@pytest.mark.parametrize(
    ("plan", "flags"), [("plan.csv", ()), ("plan.csv", ("--raw-text",)), ("plan.geojson", ())]
)
def test_areas_named_like_formulas_come_back(prunus, plan, flags):
    table = "@zone,id,parent,profit,cost\n=n,r,,1,1\n'=n,s,,1,1\n"
    prunus.solve(table, "--by", "@zone", "--output", plan, *flags)
    checked = prunus.solve(table, "--by", "@zone", "--plan", plan, command="check")
    assert [area["gap"] for area in checked.json["groups"]] == [0, 0]
