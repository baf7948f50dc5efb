"""--connect straight: plans from bare points."""

import itertools
import math
import random

import pytest
from map_support import line, near, net, plan, point, written

STRAIGHT = ("--connect", "straight")
VILLAGES = "id,x,y,profit\nS,500000,0,0\na,500100,0,500\nb,500200,0,500\nc,505000,0,500\n"


def villages(prunus, *flags, table=VILLAGES, **options):
    return prunus.solve(table, *STRAIGHT, *flags, command="net", **options)


def test_villages_and_a_supply(prunus):
    result = villages(prunus, "--root", "S", "--output", "plan.geojson")
    assert (result.json["net"], result.json["status"]) == (800, "optimal")
    assert "among 6 straight links" in result.err and "its status speaks of those" in result.err
    built = [f["geometry"] for f in written(prunus)["features"] if f["properties"]["selected"]]
    assert [shape["type"] for shape in built] == ["LineString"] * 2 + ["Point"] * 3
    checked = prunus.run(
        "check", "in.csv", *STRAIGHT, "--root", "S", "--plan", "plan.geojson", "--json"
    )
    assert checked.totals == result.totals
    assert "along straight links" in prunus.run("net", "in.csv", *STRAIGHT, "--root", "S").out
    assert villages(prunus, "--root", "S", "--link-rate", 0.1).json["net"] == 1000


def test_a_supply_that_is_no_village(prunus):
    assert villages(prunus, "--root", "500100,300").json["net"] == 600


def test_reach_limits_the_links(prunus):
    result = villages(prunus, "--root", "S", "--link-rate", 0.1, "--reach", 1000)
    assert result.json["net"] == 980 and "4800 wide; --reach 4800 would close it" in result.err
    assert villages(prunus, "--root", "c", "--reach", 1).totals == (500, 0, 1)


def test_villages_beside_a_grid(prunus):
    features = [line((0, 0), (9000, 0), s="source")]
    features += [point(x, y, profit=900) for x, y in [(50, 1000), (50, 1300), (8000, -700)]]
    assert net(prunus, features, *STRAIGHT, "--constraint", "s", root=None) == near(700)


def test_a_grid_that_is_a_table(prunus):
    nodes = "id,x,y,profit\nS,0,0,0\nT,1000,0,0\nv,1000,300,500\n"
    flags = ("--constraint", "s", "--link-rate", 1)
    result = villages(prunus, *flags, table="from,to,cost,s\nS,T,5,source\n", nodes=nodes)
    assert result.json["net"] == 200


def test_areas_of_bare_points(prunus):
    table = "zone,id,x,y,profit\nn,S,0,0,0\nn,a,0,9,50\ns,S,0,1,0\ns,a,0,3,50\n"
    flags = ("--root", "S", "--by", "zone")
    result = villages(prunus, *flags, "--output", "plan.csv", table=table)
    assert [group["net"] for group in result.json["groups"]] == [41, 48]
    assert [row["zone"] for row in prunus.rows()] == ["n", "n", "s", "s"]


def test_points_need_coordinates(prunus):
    assert "needs coordinates" in prunus.error("id,profit\nS,1\n", *STRAIGHT, "--root", "S")
    assert "--connect straight" in plan(prunus, [point(0, 0, profit=1)], status=2).err


def spanning_length(places):
    apart, total = {i: math.dist(places[0], place) for i, place in enumerate(places)}, 0
    while apart:
        nearest = min(apart, key=apart.get)
        total += apart.pop(nearest)
        apart = {i: min(gap, math.dist(places[nearest], places[i])) for i, gap in apart.items()}
    return total


def clusters(generator):
    centres = [(generator.uniform(0, 9000), generator.uniform(0, 9000)) for _ in range(12)]
    return [(generator.gauss(x, 9), generator.gauss(y, 9)) for x, y in centres for _ in range(12)]


KINDS = {
    "one": lambda g: [(5, 5)],
    "all in one place": lambda g: [(5, 5)] * 9,
    "in a row": lambda g: [(3 * k, 4 * k) for k in g.choices(range(9000), k=150)],
    "in a column": lambda g: [(7, g.uniform(0, 900)) for _ in range(99)],
    "nearly in a row": lambda g: [(0.1 * k, 0.3 * k) for k in g.sample(range(9000), 150)],
    "lattice": lambda g: [(g.randrange(14) * 10, g.randrange(14) * 10) for _ in range(200)],
    "circle": lambda g: [(99 * math.cos(k), 99 * math.sin(k)) for k in range(150)] + [(0, 0)],
    "clusters": clusters,
}


@pytest.mark.parametrize("kind", KINDS)
def test_the_links_hold_the_minimum_spanning_tree(prunus, kind):
    places = KINDS[kind](random.Random(5))
    table = "id,x,y,profit\n" + "".join(f"{i},{x},{y},1\n" for i, (x, y) in enumerate(places))
    answer = prunus.total(table, *STRAIGHT, "--root", 0, "--loops", "min-spanning").json
    assert (answer["profit"], float(answer["cost"])) == (len(places), near(spanning_length(places)))


def test_each_point_may_link_to_its_five_nearest(prunus):
    places = clusters(random.Random(6))
    features = [point(x, y, id=i, profit=1) for i, (x, y) in enumerate(places)]
    plan(
        prunus, features, *STRAIGHT, "--loops", "min-spanning", "--output", "plan.geojson", root="0"
    )
    shapes = [f["geometry"] for f in written(prunus)["features"]]
    links = {
        frozenset(tuple(map(float, end)) for end in shape["coordinates"])
        for shape in shapes
        if shape["type"] == "LineString"
    }
    assert len(links) < 5 * len(places)
    for place in places:
        nearest = sorted(places, key=lambda other, place=place: math.dist(place, other))[1:6]
        assert all(frozenset((place, other)) in links for other in nearest)


def test_links_in_degrees_are_the_shortest_on_the_earth(prunus):
    # So far north, a degree to the east is a third of one to the north.
    generator = random.Random(7)
    centres = itertools.product((179, -178, -175), (70, 71.1, 72.3))
    places = [
        (x + generator.random() / 99, y + generator.random() / 99)
        for x, y in centres
        for _ in range(7)
    ]

    def in_space(x, y):
        x, y = math.radians(x), math.radians(y)
        radius = 6378137 / math.sqrt(1 - 0.00669438 * math.sin(y) ** 2)
        ring = radius * math.cos(y)
        return ring * math.cos(x), ring * math.sin(x), radius * 0.99330562 * math.sin(y)

    table = "id,lon,lat,profit\n" + "".join(f"{i},{x},{y},1\n" for i, (x, y) in enumerate(places))
    answer = prunus.total(table, *STRAIGHT, "--root", 0, "--loops", "min-spanning").json
    chords = spanning_length([in_space(*place) for place in places])
    assert float(answer["cost"]) == pytest.approx(chords, rel=3e-5)
