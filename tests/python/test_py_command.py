"""On the same data, the package and the command give the same plan and the same page."""

import csv
import json
import os
import re
import subprocess
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import prunus
import pytest
from prunus import Network
from shapely import LineString, Point

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

ROOT = Path(__file__).parents[2]
BINARY = Path(os.environ.get("PRUNUS_BIN", ROOT / "build" / "prunus")).resolve()
QUESTIONS = {
    "ratio": prunus.best_ratio,
    "net --price 0.7": lambda network: prunus.best_net(network, 0.7),
    "net --minimize": lambda network: prunus.best_net(network, sense="minimize"),
    "net --loops shortest-path": lambda network: prunus.best_net(network, loops="shortest-path"),
    "budget --max-cost 30.3": lambda network: prunus.best_under_budget(network, 30.3),
    "budget --min-profit 40": lambda network: prunus.cheapest_with_profit(network, 40),
    "optimize --objective variance": lambda network: prunus.optimize(network, "variance"),
}


def command(folder, question, *arguments, **options):
    """Its JSON, and the rows of its plan file."""
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        arguments += (flag,) if value is True else (flag, value)
    line = [BINARY, *question.split(), *map(str, arguments), "--json", "--output", "out.csv"]
    done = subprocess.run(line, cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    with (folder / "out.csv").open(encoding="utf-8-sig") as file:
        return json.loads(done.stdout), list(csv.DictReader(file))


def assert_same(plan, answer, rows):
    assert (plan.status, plan.nodes) == (answer["status"], answer["nodes"])
    totals = [answer[name] for name in (("x", "y") if "x" in answer else ("profit", "cost"))]
    assert [plan.profit, plan.cost] == pytest.approx(totals, abs=1e-5)
    assert set(map(str, plan)) == {row["id"] for row in rows if row["selected"] == "1"} - {""}


def tables(folder, seed):
    """With ties, parallel edges, self-loops, profits on edges and several rows for a node."""
    random = np.random.default_rng(seed)
    ends = np.vstack(
        [[(node, random.integers(node)) for node in range(1, 14)], random.integers(0, 14, (9, 2))]
    )
    edges = pd.DataFrame(ends, columns=["from", "to"]).assign(cost=random.integers(1, 90, 22) / 10)
    edges["profit"] = random.choice([0, 0, 0, 4.1], 22)
    nodes = pd.DataFrame({"id": random.integers(0, 14, 16), "profit": random.integers(1, 9, 16)})
    edges.to_csv(folder / "edges.csv", index=False)
    nodes.to_csv(folder / "nodes.csv", index=False)
    return edges, nodes


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("question", QUESTIONS)
def test_each_plan(tmp_path, question, seed):
    plan = QUESTIONS[question](Network.from_frame(*tables(tmp_path, seed), 0, root_cost=2.2))
    assert_same(
        plan, *command(tmp_path, question, "edges.csv", nodes="nodes.csv", root=0, root_cost=2.2)
    )


def test_any_root_the_frontier_the_rollout_and_a_check(tmp_path):
    edges, nodes = tables(tmp_path, 4)
    plan = prunus.best_net(Network.from_frame(edges, nodes))
    assert_same(plan, *command(tmp_path, "net", "edges.csv", nodes="nodes.csv", any_root=True))

    network, given = (
        Network.from_frame(edges, nodes, 0, root_cost=1),
        {"nodes": "nodes.csv", "root": 0, "root_cost": 1},
    )
    _, pieces = command(tmp_path, "frontier", "edges.csv", **given)
    totals = [(float(piece["profit"]), float(piece["cost"])) for piece in pieces]
    assert [piece[:2] for piece in prunus.frontier(network)] == totals
    _, rows = command(tmp_path, "rollout", "edges.csv", **given)
    steps = prunus.rollout(network).to_frame().dropna(subset="id")
    theirs = {int(row["id"]): int(row["step"]) for row in rows if row["id"]}
    assert dict(zip(steps["id"], steps["step"], strict=True)) == theirs

    command(tmp_path, "net --loops shortest-path", "edges.csv", **given)
    (tmp_path / "out.csv").rename(tmp_path / "own.csv")
    answer, _ = command(tmp_path, "check", "edges.csv", plan="own.csv", **given)
    own = prunus.best_net(network, loops="shortest-path")
    assert float(prunus.check(own).gap) == pytest.approx(answer["gap"])
    assert answer["gap"] > 0


def town(folder, crs):
    """Streets that cross and share vertices, with homes beside them."""
    random = np.random.default_rng(1)
    grid = np.stack(np.meshgrid(*[np.arange(3) * 120.0] * 2), -1) + random.uniform(-9, 9, (3, 3, 2))
    corner = [650_000, 5_700_000]
    shapes = [*map(LineString, grid + corner), *map(LineString, grid.swapaxes(0, 1) + corner)]
    state = ["existing", None, "available", None, "forbidden", None]
    lines = gpd.GeoDataFrame({"state": state}, geometry=shapes, crs=32632).to_crs(crs)
    places = [Point(place + corner) for place in [grid[0, 0], *random.uniform(0, 240, (11, 2))]]
    columns = {"id": [f"h{at}" for at in range(12)], "profit": random.integers(50, 400, 12)}
    points = gpd.GeoDataFrame(columns, geometry=places, crs=32632).to_crs(crs)
    lines.to_file(folder / "lines.geojson")
    points.to_file(folder / "points.geojson")
    return (gpd.read_file(folder / f"{name}.geojson") for name in ("lines", "points"))


@pytest.mark.parametrize(
    ("crs", "options"),
    [
        (4326, {}),
        (3857, {"links": 2}),
        (32632, {"line_rate": 1.5, "link_rate": 0.4, "connection_fee": 20, "constraint": "state"}),
        (32632, {"join": "ends", "reach": 40}),
        (32632, {"join": "crossings", "cost_scale": 0.5, "profit_scale": 0.9}),
        (4326, {"connect": "straight"}),
    ],
)
def test_maps(tmp_path, crs, options):
    plan = prunus.best_net(Network.from_geodataframes(*town(tmp_path, crs), "h0", **options))
    given = {"nodes": "points.geojson", "root": "h0", **options}
    assert_same(plan, *command(tmp_path, "net", "lines.geojson", **given))


def data_in(page):
    text = page.read_text(encoding="utf-8")
    (data,) = re.findall(r"<script[^>]*application/json[^>]*>(.*?)</script>", text, re.DOTALL)
    return json.loads(data)


@pytest.mark.parametrize("question", ["ratio", "net --price 0.7"])
def test_the_report(tmp_path, question):
    options = {"root_cost": 500, "constraint": "state"}
    network = Network.from_geodataframes(*town(tmp_path, 4326), "h0", **options)
    QUESTIONS[question](network).report(tmp_path / "ours.html")
    given = {"nodes": "points.geojson", "root": "h0", "report": "theirs.html", **options}
    command(tmp_path, question, "lines.geojson", **given)
    ours, theirs = (data_in(tmp_path / f"{name}.html") for name in ("ours", "theirs"))
    assert ours["answers"] == theirs["answers"]


def test_reports_of_other_plans_and_a_failed_write(tmp_path):
    tree = prunus.Tree.from_edges([("a", "</script>")], "a", {"</script>": 5}, 1, root_cost=1)
    network = Network.from_frame(*tables(tmp_path, 0), 0, root_cost=1)
    page = tmp_path / "page.html"
    for given in (tree, network):
        own = prunus.everything(given)
        for plan in (own, prunus.check(own), prunus.optimize(given, "variance")):
            plan.report(page, title="<b>")
            assert "&#60;b&#62;" in page.read_text(encoding="utf-8")
            assert data_in(page)["answers"][0]["sentence"].startswith(("The plan", "The objective"))
    with pytest.raises(FileNotFoundError, match=r"nowhere/page\.html"):
        own.report(tmp_path / "nowhere" / "page.html")
    assert not list(tmp_path.glob(".*"))
