"""Networks from GeoDataFrames: lengths, systems, and the plan on the caller's map."""

import pickle

import geopandas as gpd
import numpy as np
import prunus
import pytest
from matplotlib.figure import Figure
from prunus import InvalidInput, Network
from shapely import GeometryCollection, LineString, MultiLineString, Point, box
from test_py_plots import line

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

UTM, EAST, NORTH = 32632, 500_000, 5_700_000


def frame(shapes, index=None, **columns):
    made = gpd.GeoDataFrame(columns, geometry=shapes, index=index, crs=UTM)
    return made.set_geometry(made.translate(EAST, NORTH))


def streets():
    """A main street, and a side street that leaves from its middle vertex."""
    shapes = [LineString([(0, 0), (100, 0), (300, 0)]), LineString([(100, 0), (100, 200)])]
    return frame(shapes, ["main", "side"])


def homes():
    return frame([Point(110, 50), Point(250, 20), Point(105, 190)], [5, 3, 1], profit=[500, 1, 2])


def solved(lines=None, points=None, root=(EAST, NORTH), **options):
    lines, points = streets() if lines is None else lines, homes() if points is None else points
    return prunus.best_net(Network.from_geodataframes(lines, points, root, **options))


def test_a_plan_joins_back_onto_the_lines_and_the_points():
    plan = pickle.loads(pickle.dumps(solved(line_rate=2, link_rate=1, connection_fee=7)))
    assert (plan.profit, plan.cost, plan.edges.tolist()) == (500, 317, [True, True])
    lines = streets().join(plan.to_frame("edges"))
    assert lines["built_length"].to_dict() == {"main": 100, "side": 50}
    assert lines["charged_cost"].tolist() == [200, 100]
    assert homes().join(plan.to_frame("nodes"))["selected"].tolist() == [True, False, False]

    route = plan.to_geodataframe().query("selected")
    assert (route.crs, route.length.sum(), route["length"].sum()) == (UTM, 160, 160)
    assert route["line"].dropna().tolist() == ["main", "side"]
    assert plan.to_geodataframe("nodes").geom_equals(homes()).all()


@pytest.mark.parametrize("crs", [4326, 4258, 3857, 4807, 25832])
def test_every_system_is_measured_on_the_ground(crs):
    lines = streets().to_crs(crs)
    plan = solved(lines, homes().to_crs(4326), Point(lines.geometry.iloc[0].coords[0]), snap=0.1)
    assert plan.cost == pytest.approx(160, rel=1e-3)
    assert plan.to_geodataframe().crs == crs


def test_the_root_as_a_frame_in_another_system():
    assert solved(root=frame([Point(0, 0)]).to_crs(4326)).cost == pytest.approx(160, abs=0.01)
    assert solved(root=frame([Point(100, 0)]).geometry).cost == 60


def test_collections_buildings_and_empty_shapes():
    main, side = (LineString(each) for each in ([(0, 0), (100, 0)], [(100, 0), (100, 200)]))
    lines = frame([GeometryCollection([Point(7, 7), MultiLineString([main, side])])])
    assert solved(lines, frame([box(105, 45, 115, 55)], profit=[500])).cost == 160
    with pytest.raises(InvalidInput, match="lines, row 1: "):
        solved(frame([main, LineString()]))


def test_points_alone_and_a_grid_that_is_live():
    villages = frame(
        [Point(0, 0), Point(0, 300), Point(400, 300)], id=[1, 2, 3], profit=[0, 0, 900]
    )
    plan = prunus.best_net(Network.from_geodataframes(None, villages, 1, connect="straight"))
    assert (sorted(plan), plan.cost, len(plan.edges)) == ([1, 3], 500, 0)
    assert solved(streets().assign(s=["source", None]), root=None, constraint="s").cost == 60


def test_coordinates_that_cannot_be_meant():
    unnamed = (
        each.to_crs(4326).set_crs(None, allow_override=True) for each in (streets(), homes())
    )
    lines, points = unnamed
    root = lines.geometry.iloc[0].coords[0]
    with pytest.warns(UserWarning, match="look like degrees"):
        solved(lines, points, root, snap=0)
    assert solved(lines, points, root, crs=4326, snap=0.1).cost == pytest.approx(160, rel=1e-3)
    with pytest.raises(InvalidInput, match=r"lines, row 0: \(500000.0, .* no place in WGS 84"):
        solved(crs=4326)
    with pytest.raises(InvalidInput, match="neither a known system"):
        solved(crs="flat")
    with pytest.raises(InvalidInput, match="GeoDataFrame is needed"):
        Network.from_geodataframes({"from": [1]})


def test_the_plot_follows_the_streets():
    ax = solved().plot(Figure().subplots())
    built = {(x - EAST, y - NORTH) for x, y in line(ax, "in the plan")}
    assert built == {(0, 0), (100, 0), (100, 50), (110, 50)}
    assert line(ax, "root") == [[EAST, NORTH]]


def test_places_from_a_geoseries():
    points = homes().assign(id=list("abc"), parent=[None, "a", "a"], cost=0)
    plan = prunus.everything(prunus.Tree.from_frame(points))
    ax = plan.plot(Figure().subplots(), pos=points.geometry)
    assert line(ax, "root") == [[EAST + 110, NORTH + 50]]


def test_a_network_without_places_is_drawn_as_a_tree_with_its_other_edges():
    network = Network.from_edges([(0, 1), (1, 2), (0, 2), (2, 2)], 0, [0, 5, 5], [1, 1, 9, 1])
    ax = prunus.best_net(network).plot(Figure().subplots())
    assert np.array(line(ax, "in the plan"))[:, 1].tolist() == [0, -1, -1, -2]
    assert len(line(ax, "left out")) == 4
