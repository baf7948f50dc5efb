"""Writes small maps, and converts and reads them with GDAL's own tools."""

import json
import subprocess


def feature(kind, coordinates, **properties):
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def line(*points, **properties):
    return feature("LineString", points, **properties)


def point(*place, **properties):
    return feature("Point", place, **properties)


def geojson(*features, crs="EPSG:25832"):
    members = {"crs": {"type": "name", "properties": {"name": crs}}} if crs else {}
    return json.dumps({"type": "FeatureCollection", **members, "features": features})


X, Y = 500000, 5700000
STREETS = geojson(
    line((X, Y), (X + 100, Y), street="Mühlweg", lanes=2),
    line((X + 100, Y), (X + 100, Y + 300), street="Далеко", lanes=1),
)
HOMES = geojson(
    point(X + 50, Y + 10, id="h1", profit=800.1, zip="007"),
    point(X + 100, Y + 300, id="h2", profit=0.1, zip="12E3"),
)
AT_START = ("--root", f"{X},{Y}", "--json")
# The best net has h1 alone, over half a street and a link.
BEST_NET = 800.1 - 60


def tool(prunus, *words):
    done = subprocess.run(words, cwd=prunus.folder, capture_output=True, text=True)
    assert done.returncode == 0 and "ERROR" not in done.stderr, done.stderr
    return done.stdout


def convert(prunus, content, target, *flags, layer=None):
    """Adds a layer to `target`, if that is there already."""
    source = prunus.write(f"{layer or target.split('.')[0]}.json", content)
    update = ["-update"] if (prunus.folder / target).exists() else []
    tool(prunus, "ogr2ogr", *update, *flags, target, source)
    return target


def net_value(result):
    return float(result.json["profit"] - result.json["cost"])
