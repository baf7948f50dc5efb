"""Plans as workbooks, GeoPackages and GeoJSON, as other programs read them."""

import datetime
import json
import re

import openpyxl
import pytest
from command_runner import HEADER, TOWN, TOWN_BEST
from map_files import AT_START, HOMES, STREETS, X, Y, convert, geojson, line, point, tool

TYPED = """id,parent,profit,cost,easting,northing,code,zip,floors,note
1,,0,"$1,000",390000,5820000,12E3,007,2,=1+1
2,1,5000,$1,390100.5,5820000,7,12,NA,a\x01_x0041_ <b>
"""


def sheet_rows(prunus, name="plan.xlsx"):
    return list(openpyxl.load_workbook(prunus.folder / name).active.iter_rows(values_only=True))


def fields(prunus, layer):
    """The layer's summary from ogrinfo, and the type of each column."""
    summary = tool(prunus, "ogrinfo", "-so", "plan.gpkg", layer)
    return summary, dict(re.findall(r"^(\w+): ([\w()]+) \(", summary, re.M))


def features(prunus, name):
    return json.loads((prunus.folder / name).read_text(), parse_constant=pytest.fail)["features"]


def test_a_workbook_has_types_and_no_formulas(prunus):
    prunus.solve(TYPED, "--output", "plan.xlsx")
    names, first, second = sheet_rows(prunus)
    assert names == (*TYPED.split()[0].split(","), "selected")
    assert first == (1, None, 0, 1000, 390000, 5820000, "12E3", "007", 2, "=1+1", 1)
    assert second[:9] == (2, 1, 5000, 1, 390100.5, 5820000, "7", "12", None)
    assert openpyxl.load_workbook(prunus.folder / "plan.xlsx").active["J2"].data_type == "s"
    assert "Field10 (String) = =1+1" in tool(
        prunus, "ogrinfo", "-al", "--config", "OGR_XLSX_HEADERS", "DISABLE", "plan.xlsx"
    )
    prunus.run("ratio", "plan.xlsx", "--output", "plan.csv")
    assert prunus.rows()[1]["note"] == "a\x01_x0041_ <b>"


def test_a_workbook_keeps_the_types_of_a_workbook(prunus):
    book = openpyxl.Workbook()
    day = datetime.datetime(2031, 5, 1)
    book.active.append(["id", "parent", "profit", "cost", "due", "paid", "code"])
    book.active.append(["7", None, 1.234, 1, day, True, "12"])
    book.active.append(["8", "7", "2,5", 1, day.replace(hour=6), False, 12])
    book.save(prunus.folder / "in.xlsx")
    prunus.run("ratio", "in.xlsx", "--output", "plan.xlsx")
    assert sheet_rows(prunus)[1:] == [
        ("7", None, 1.234, 1, day, True, "12", 1),
        ("8", "7", 2.5, 1, day.replace(hour=6), False, 12, 1),
    ]


def test_an_id_too_long_for_a_spreadsheet_stays_text(prunus):
    prunus.solve(HEADER + "1,,1,1\n12345678901234567,1,9,1\n", "--output", "plan.xlsx")
    assert sheet_rows(prunus)[2][:2] == ("12345678901234567", 1)


def test_a_table_of_results_as_a_workbook(prunus):
    for name in ("plan.csv", "plan.xlsx"):
        prunus.solve(TOWN, "--output", name, command="frontier")
    names, *rows = sheet_rows(prunus)
    expected = [[float(c) if c else None for c in row.values()] for row in prunus.rows()]
    assert list(names) == list(prunus.rows()[0]) and [list(row) for row in rows] == expected


def test_a_file_that_cannot_be_whole_is_not_written(prunus):
    prunus.write("plan.xlsx", "old")
    table = f"id,parent,profit,cost,note\na,,1,1,{'x' * 32768}\n"
    assert "cell E2" in prunus.error(table, "--output", "plan.xlsx", "--report", "page.html")
    assert prunus.files() == ["in.csv", "plan.xlsx"]
    assert (prunus.folder / "plan.xlsx").read_text() == "old"


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.gpkg"])
def test_check_reads_them_back(prunus, name):
    prunus.solve(TOWN, "--output", name)
    assert prunus.solve(TOWN, "--plan", name, command="check").totals == TOWN_BEST
    ring = json.loads(STREETS)["features"] + [line((X + 100, Y + 300), (X, Y), profit=900)]
    words = (geojson(*ring), *AT_START[:2])
    best = prunus.solve(*words, "--output", name, nodes=HOMES, command="net").totals
    assert prunus.solve(*words, "--plan", name, nodes=HOMES, command="check").totals == best


def test_a_geopackage_has_layers_types_and_a_system(prunus):
    homes = json.loads(HOMES)
    for home in homes["features"]:
        home["properties"] |= {"due": "2031-05-01", "paid": True, "share": 1.0, "geom": "flat"}
    convert(prunus, json.dumps(homes), "homes.gpkg", "-lco", "GEOMETRY_NAME=shape")
    streets = STREETS.replace('"lanes"', '"fid"')
    prunus.solve(streets, "--nodes", "homes.gpkg", *AT_START[:2], "--output", "plan.gpkg")
    summary, types = fields(prunus, "lines")
    assert "Geometry: Line String" in summary and 'ID["EPSG",25832]]' in summary
    assert types.items() >= {"street": "String", "fid": "Integer64", "id": "String"}.items()
    summary, types = fields(prunus, "points")
    assert "Geometry: Point" in summary and "Feature Count: 2" in summary
    expected = {"zip": "String", "due": "Date", "paid": "Integer(Boolean)", "share": "Real"}
    assert types.items() >= (expected | {"geom": "String", "selected": "Integer64"}).items()
    assert types["charged_cost"] == "Real"
    tool(prunus, "ogr2ogr", "back.json", "plan.gpkg", "points")
    home = features(prunus, "back.json")[0]
    assert home["geometry"]["coordinates"] == [X + 50, Y + 10]
    assert home["properties"].items() >= {"profit": 800.1, "zip": "007", "selected": 1}.items()


def test_a_table_on_a_map_has_a_system_or_a_warning(prunus):
    assert "name it with --crs" in prunus.solve(TYPED, "--output", "plan.geojson").err
    values = [one["properties"] for one in features(prunus, "plan.geojson")]
    assert [(v["code"], v["floors"], v["cost"]) for v in values] == [
        ("12E3", 2, 1000),
        ("7", None, 1),
    ]
    prunus.solve(TYPED, "--output", "plan.gpkg")
    assert "Undefined Cartesian" in fields(prunus, "points")[0]
    for name in ("plan.geojson", "plan.gpkg"):
        assert "warning" not in prunus.solve(TYPED, "--output", name, "--crs", "EPSG:25833").err
        assert 'ID["EPSG",25833]]' in tool(prunus, "ogrinfo", "-so", "-al", name)


def test_a_system_without_a_code_is_kept(prunus):
    own = "+proj=tmerc +lon_0=9.25 +x_0=500000 +ellps=GRS80"
    convert(prunus, STREETS, "s.shp", "-a_srs", own, "-lco", "ENCODING=UTF-8")
    for name in ("plan.geojson", "plan.gpkg"):
        prunus.run("net", "s.shp", "--profit", "lanes", *AT_START, "--output", name)
        assert "+lon_0=9.25" in tool(prunus, "gdalsrsinfo", "-o", "proj4", name)


def test_heights_are_kept_and_the_json_is_valid(prunus):
    street = line((X, Y, 30), (X + 100, Y, 40), (X + 100, Y + 50, 20))
    home = point(X + 25, Y + 10, 35, profit=900, readings=[1.5, float("nan"), "NaN"])
    for name in ("plan.geojson", "plan.gpkg"):
        prunus.solve(geojson(street, home), *AT_START[:2], "--output", name)
    *lines, home = features(prunus, "plan.geojson")
    heights = [[place[2] for place in one["geometry"]["coordinates"]] for one in lines]
    assert heights == [[30, 32.5], [32.5, 40, 20], [32.5, 35]]
    assert home["properties"]["readings"] == [1.5, None, "NaN"]
    assert "Geometry: 3D Line String" in fields(prunus, "lines")[0]


def test_a_geopackage_keeps_the_ids_of_features(prunus):
    street = line((X, Y), (X + 9, Y), profit=90) | {"id": "way/17"}
    prunus.solve(geojson(street), *AT_START[:2], "--output", "plan.gpkg")
    assert "feature_id (String) = way/17" in tool(prunus, "ogrinfo", "plan.gpkg", "lines")


def test_geopackages_as_published(prunus, data):
    folder = data / "topotherm-gis"
    words = (folder / "roads.gpkg", "--nodes", folder / "sinks.gpkg", "--profit", "ts_0", "--json")
    words += ("--root", "561340.24,5568491.15")
    for price, net in [("0.2", 1005.080), ("0.3", 382.087)]:
        best = prunus.run("net", *words, "--price", price, "--output", "plan.gpkg")
        assert float(best.json["net"]) == pytest.approx(net, abs=0.01)
    assert prunus.run("check", *words, "--plan", "plan.gpkg").totals == best.totals
    assert "Geometry: Multi Line String" in fields(prunus, "lines")[0]
    plant = prunus.run("net", *words[:-2], "--roots", folder / "source.gpkg", "--price", "0.2")
    assert plant.json["status"] == "optimal" and plant.json["net"] > 0
