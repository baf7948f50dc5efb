"""Coordinate systems. The lengths were worked out apart from prunus."""

import json
import math

import pytest
from map_files import AT_START, STREETS, X, Y, geojson, line, net_value, point

PARIS = line((2.35, 48.85), (2.38, 48.85), profit=1)
# 100 east and 10 north of X, Y in UTM zone 32.
IN_DEGREES = (9.001439123570256, 51.451272115978675)


def length(prunus, feature, crs, *flags):
    start = ",".join(map(str, feature["geometry"]["coordinates"][0]))
    result = prunus.total(geojson(feature, crs=crs), "--root", start, *flags)
    return float(result.json["cost"]), result.err


@pytest.mark.parametrize(
    "crs",
    [
        "urn:ogc:def:crs:EPSG::9777",
        "urn:ogc:def:crs:EPSG:6.6:4171",
        "urn:ogc:def:crs:OGC:1.3:CRS84",
        "urn:ogc:def:crs,crs:EPSG::4258,crs:EPSG::5783",
        "http://www.opengis.net/def/crs/EPSG/0/4937",
        "epsg:9707",
    ],
)
def test_geographic_systems(prunus, crs):
    assert length(prunus, PARIS, crs)[0] == 2201.738121


def test_a_system_has_its_own_ellipsoid_and_angle(prunus):
    # One grad along the equator of Clarke 1880 (IGN).
    metres, _ = length(prunus, line((0, 0), (1, 0), profit=1), "EPSG:4807")
    assert metres == pytest.approx(6378249.2 * math.pi / 200, abs=1e-5)


@pytest.mark.parametrize("crs", ["EPSG:3857", "EPSG:900913", "EPSG:102100"])
def test_web_mercator_is_measured_on_the_ground(prunus, crs):
    # A hundredth of a degree along the 60th parallel.
    street = line((1196684.526, 8399737.89), (1197797.721, 8399737.89), profit=1)
    metres, notes = length(prunus, street, crs)
    assert metres == pytest.approx(558.0, abs=1e-3) and "on the ground, in metres" in notes
    assert length(prunus, street, crs, "--crs", "planar")[0] == 1113.195


def test_web_mercator_at_the_equator(prunus):
    metres, _ = length(prunus, line((0, 0), (0, 1000), profit=1), "EPSG:3857")
    assert metres == pytest.approx(1000 * 6335439.327 / 6378137, abs=1e-3)


def test_the_note_names_the_unit(prunus):
    feet, notes = length(prunus, line((1e6, 2e5), (1e6 + 30, 2e5 + 40), profit=1), "EPSG:2263")
    assert feet == 50 and "the unit of length is the US survey foot" in notes


@pytest.mark.parametrize(
    "homes",
    [
        geojson(point(*IN_DEGREES, profit=800), crs=None),
        geojson(point(*IN_DEGREES, profit=800), crs="EPSG:4258"),
        geojson(point(32000000 + X + 100, Y + 10, profit=800), crs="EPSG:4647"),
        "lon,lat,profit\n{},{},800\n".format(*IN_DEGREES),
        f"x,y,profit\n{X + 100},{Y + 10},800\n",
    ],
    ids=["default", "geographic", "projected", "lon lat", "x y"],
)
def test_files_are_brought_into_the_system_of_the_first(prunus, homes):
    flags = (*AT_START[:2], "--output", "plan.geojson")
    result = prunus.solve(STREETS, *flags, nodes=homes, command="net")
    assert net_value(result) == pytest.approx(690, abs=1e-4)
    plan = json.loads((prunus.folder / "plan.geojson").read_text())
    assert plan["features"][-1]["geometry"]["coordinates"] == pytest.approx(
        [X + 100, Y + 10], abs=1e-4
    )


def test_crs_is_for_the_file_that_does_not_say(prunus):
    streets = geojson(line((9, 51.451272115978675), IN_DEGREES), crs=None)
    homes = f"x,y,profit\n{X + 100},{Y + 10},800\n"
    words = (streets, "--root", "9,51.451272115978675")
    assert "name that of nodes.csv with --crs" in prunus.error(*words, nodes=homes)
    result = prunus.total(*words, "--crs", "EPSG:25832", nodes=homes)
    assert net_value(result) == pytest.approx(800 - 100 / 0.9996, abs=0.01)


def test_a_grid_that_is_not_named_cannot_meet_degrees(prunus):
    streets = geojson(line((X, Y), (X + 100, Y)), crs=None)
    homes = geojson(point(*IN_DEGREES, profit=800), crs=None)
    assert "name that of in.csv with --crs" in prunus.error(streets, *AT_START[:2], nodes=homes)
    result = prunus.total(streets, *AT_START[:2], "--crs", "EPSG:25832", nodes=homes)
    assert net_value(result) == pytest.approx(690, abs=1e-4)


@pytest.mark.parametrize(("east", "flags"), [(50, ["--crs", "planar"]), (500, [])])
def test_a_local_grid(prunus, east, flags):
    streets = geojson(line((0, 0), (east, 0)), crs=None)
    homes = geojson(point(50, 30, profit=800), crs=None)
    result = prunus.solve(streets, "--root", "0,0", *flags, nodes=homes, command="net")
    assert net_value(result) == 720


@pytest.mark.parametrize("crs", ["EPSG:999999", "EPSG:4978", "EPSG:5783", "Amersfoort", "my grid"])
def test_an_unknown_system_is_never_guessed(prunus, crs):
    assert "--crs" in prunus.error(geojson(PARIS, crs=crs), "--root", "2.35,48.85")
    assert "--crs" in prunus.error(geojson(PARIS, crs=None), "--root", "2.35,48.85", "--crs", crs)
    assert length(prunus, PARIS, crs, "--crs", "EPSG:4326")[0] == 2201.738121


@pytest.mark.parametrize("crs", ["EPSG:4258", "EPSG:4326", None])
def test_a_stray_point_among_degrees_is_named(prunus, crs):
    error = prunus.error(geojson(PARIS, point(452000, 5411000), crs=crs), "--root", "2.35,48.85")
    assert "(feature 2): 452000,5411000 is no longitude and latitude" in error


def test_an_escaped_id_is_the_same_id(prunus):
    street = line((13.4, 52.5), (13.402, 52.5), **{"from": "a", "to": "Mühle"})
    mill = point(13.402, 52.5, profit=1000) | {"id": "Mühle"}
    assert prunus.solve(geojson(street, mill, crs=None), "--root", "a").json["profit"] == 1000


def test_a_json_number_is_not_read_with_the_mark_of_a_text(prunus):
    streets = [line((X, Y), (X + i, Y + 1), profit=p) for i, p in enumerate([1.234, "2,5"])]
    assert float(prunus.total(geojson(*streets), *AT_START[:2]).json["profit"]) == 3.734
