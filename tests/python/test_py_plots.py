"""What plot() puts on the axes."""

import io

import numpy as np
import prunus
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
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


def test_a_root_that_is_left_out_looks_so(ax):
    prunus.best_net(prunus.Tree([-1, -1], [5, 0], [1, 1], optional_roots=True)).plot(ax)
    assert (line(ax, "root"), line(ax, "root left out")) == ([[0, 0]], [[1, 0]])


@pytest.mark.parametrize("leaves", [3, 12, 30])
def test_labels_do_not_overlap(ax, leaves):
    edges = [("plant", f"customer {leaf}") for leaf in range(leaves)]
    prunus.everything(prunus.Tree.from_edges(edges, "plant", {}, [1] * leaves)).plot(ax)
    FigureCanvasAgg(ax.figure).draw()
    one, other = ax.texts[1:3]
    assert not one.get_window_extent().overlaps(ax.get_legend().get_window_extent())
    if leaves == 3:
        assert not one.get_window_extent().overlaps(other.get_window_extent())
    else:  # slanted, so their boxes overlap: measure across the lines of text
        apart = np.ptp(ax.transData.transform([one.xy, other.xy])[:, 0]) * 72 / ax.figure.dpi
        assert apart * abs(np.sin(np.radians(one.get_rotation()))) > one.get_fontsize()


def test_a_large_plan_takes_its_share_of_the_ink(ax):
    kept = np.append(True, np.random.default_rng(0).random(20_000) < 0.4)
    ones = np.ones(len(kept))
    prunus.plan_of(prunus.Tree([-1] + [0] * 20_000, ones, ones), kept).plot(ax)
    canvas = FigureCanvasAgg(ax.figure)
    canvas.draw()
    red = np.asarray(canvas.buffer_rgba())[250:380, 250:400, 0]  # blue has none, and grey 184
    assert 1 - red.mean() / 184 == pytest.approx(0.4, abs=0.1)
