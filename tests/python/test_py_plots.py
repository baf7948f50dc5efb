"""What plot() puts on the axes."""

import io

import numpy as np
import prunus
import pytest
from matplotlib.figure import Figure
from small_trees import town


def line(ax, label):
    (found,) = (each for each in ax.lines if each.get_label() == label)
    points = found.get_xydata()
    return points[~np.isnan(points).any(axis=1)].tolist()


@pytest.fixture
def ax():
    figure = Figure()
    yield figure.subplots()
    figure.savefig(io.BytesIO(), format="png")


def test_a_plan_as_a_tree(ax):
    assert prunus.best_ratio(town()).plot(ax) is ax
    places = {text.get_text(): list(text.xy) for text in ax.texts}
    assert [places[node][1] for node in ("plant", "mill", "hill", "farm")] == [0, -1, -1, -2]
    assert places["farm"][0] == places["mill"][0] == 1 - places["hill"][0]
    assert places["plant"][0] == 0.5
    assert line(ax, "left out") == [places["hill"], places["plant"]]


def test_a_plan_as_a_map_with_a_place_missing(ax):
    prunus.best_ratio(town()).plot(ax, pos={"plant": (0, 0), "mill": (1, 0), "farm": (1, 5)})
    assert line(ax, "in the plan") == [[1, 0], [0, 0], [1, 5], [1, 0]]
    with pytest.raises(prunus.InvalidInput, match="each of 4 nodes"):
        prunus.best_ratio(town()).plot(ax, pos=[(0, 0)])


def test_an_id_is_not_read_as_mathematics(ax):
    prunus.everything(prunus.Tree.from_edges([("$\\x$", "b")], "b", {}, [1])).plot(ax)
    assert ax.texts[0].get_text() == "$\\x$"


def test_a_frontier_with_a_plan_marked(ax):
    prunus.frontier(town()).plot(ax, plan=prunus.best_under_budget(town(), 7))
    assert line(ax, "frontier") == [[4, 0], [8, 12], [11, 13]]
    assert line(ax, "plan") == [[6, 2]]
