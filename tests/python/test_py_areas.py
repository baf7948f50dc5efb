"""Areas solved apart, here or on a cluster, add up to the answer for the whole forest."""

import os
from decimal import Decimal

import dask
import dask.dataframe as dd
import numpy as np
import pandas as pd
import polars as pl
import prunus
import pytest
from distributed import Client, LocalCluster


@pytest.fixture(scope="module")
def country():
    rng = np.random.default_rng(3)
    rows = [
        (f"area {area}", f"{area}/{node}", f"{area}/{rng.integers(node)}" if node else None)
        for area in range(12)
        for node in range(40)
    ]
    frame = pd.DataFrame(rows, columns=["area", "id", "parent"])
    frame["profit"] = rng.integers(0, 100, len(rows)) / 10
    frame["cost"] = rng.integers(1, 100, len(rows))
    return frame.sample(frac=1, random_state=0, ignore_index=True)


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    # Even with no dashboard the scheduler has an HTTP port, by default a fixed one.
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, scheduler_kwargs=scheduler, **options)
    with cluster, Client(cluster) as connected:
        yield connected


def assert_adds_up(curves, country):
    assert list(curves) == list(country["area"].unique())
    for area, curve in curves.items():
        assert list(curve.plan(-1)) == country["id"][country["area"] == area].tolist()
    national = prunus.Frontier.sum(curves.values())
    forest = prunus.Tree.from_frame(country)
    assert national.pieces == sum(curves.values()).pieces == prunus.frontier(forest).pieces

    price = national.price_for_ratio(root_cost=500)
    best = prunus.best_ratio(prunus.Tree.from_frame(country, root_cost=500))
    assert price == best.ratio
    assert {node for curve in curves.values() for node in curve.plan_at(price)} == set(best)


@pytest.mark.parametrize("convert", [pd.DataFrame, pl.from_pandas], ids=["pandas", "polars"])
def test_on_one_machine(country, convert):
    assert_adds_up(prunus.solve_areas(convert(country), "area"), country)


def test_on_two_worker_processes(country, client):
    spread = dd.from_pandas(country, npartitions=5)
    assert_adds_up(prunus.solve_areas(spread, "area"), country)
    workers = set(client.run(os.getpid).values())
    assert len(workers) == 2
    assert set(prunus.solve_areas(spread, "area", lambda _: os.getpid()).values()) <= workers


def test_an_error_on_a_worker_names_its_area(country, client):
    broken = country.assign(cost=country["cost"].mask(country["id"] == "7/3"))
    with pytest.raises(prunus.InvalidInput, match=r"area 'area 7': .*'7/3'"):
        prunus.solve_areas(dd.from_pandas(broken, npartitions=3), "area")


def test_options_reach_each_tree(country):
    plans = prunus.solve_areas(country, "area", prunus.everything, root_cost=7)
    assert sum(plan.cost for plan in plans.values()) == country["cost"].sum() + 7 * 12


def test_rows_with_no_area_are_not_dropped(country):
    with pytest.raises(prunus.InvalidInput, match="40 rows have no 'area'"):
        prunus.solve_areas(country.replace({"area": {"area 3": None}}), "area")


@pytest.fixture(params=["pandas", "polars", "dask"])
def two_areas(request, client):
    convert = {"polars": pl.from_pandas, "dask": lambda rows: dd.from_pandas(rows, npartitions=3)}

    def solve(ids, parents):
        rows = pd.DataFrame({"id": ids, "up": parents, "profit": 1, "cost": 1, "a": list("xxy")})
        frame = convert.get(request.param, pd.DataFrame)(rows)
        return prunus.solve_areas(frame, "a", len, parent="up")

    return solve


@pytest.mark.parametrize(
    ("ids", "parents", "message"),
    [
        ([0, 1, 2], [-1, 0, 0], "0, which is in a 'x'"),
        ([0, 1, 2], [0, 0, 0], "0, which is in a 'x'"),
        ([-1, 1, 2], [None, -1, -1], "-1.*, which is in a 'x'"),
        ([3, 1, 2], [-1, 3, 0], "0, .* the root 3 is marked another way"),
    ],
)
def test_a_parent_outside_the_area_makes_no_root(two_areas, ids, parents, message):
    with pytest.raises(prunus.InvalidInput, match=f"a 'y': node 2 has the parent {message}"):
        two_areas(ids, parents)


@pytest.mark.parametrize(
    ("ids", "parents"), [([1, 2, 1], [0, 1, 0]), ([0, 1, 0], [-1, 0, -1]), ([0, 1, 0], [0, 0, 0])]
)
def test_areas_may_number_their_nodes_alike(two_areas, ids, parents):
    assert two_areas(ids, parents) == {"x": 2, "y": 1}


def test_an_option_of_the_question_points_to_partial(country):
    with pytest.raises(prunus.InvalidInput, match=r"partial\(question, max_cost="):
        prunus.solve_areas(country, "area", prunus.best_under_budget, max_cost=7)


def test_decimals_on_dask(country, client):
    exact = country.assign(cost=Decimal("0.1"))
    with pytest.raises(prunus.InvalidInput, match=r"'cost' holds text.*convert-string"):
        prunus.solve_areas(dd.from_pandas(exact, npartitions=2), "area")
    with dask.config.set({"dataframe.convert-string": False}):
        plans = prunus.solve_areas(dd.from_pandas(exact, npartitions=2), "area", prunus.everything)
    assert plans["area 3"].cost == Decimal(4)
    assert plans["area 3"].to_frame().index.equals(exact.index[exact["area"] == "area 3"])
