"""Pictures of plans and frontiers, on Matplotlib."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InvalidInput
from ._output import optional
from ._sources import Parts

# Told apart by lightness too, for print and for colour-blind readers.
BLUE, ORANGE, GREY = "#0072b2", "#d55e00", "#b8b8b8"
MOST_LABELS = 40
MOST_DOTS = 300


def _axes(ax: Any) -> Any:
    return (
        optional("matplotlib.pyplot", "plot").subplots(layout="constrained")[1]
        if ax is None
        else ax
    )


def _places(tree: Parts, pos: Any) -> NDArray[np.float64]:
    if pos is None:
        return tree.core.drawing().reshape(-1, 2)
    tree.check_labels(pos, "pos")
    if isinstance(pos, Mapping):
        pos = [pos.get(node, (np.nan, np.nan)) for node in tree.ids.array.tolist()]
    places = np.asarray(pos, dtype=np.float64)
    if places.shape != (tree.ids.size, 2):
        raise InvalidInput(f"pos needs an x and a y for each of {tree.ids.size} nodes")
    return places


def plot_plan(tree: Parts, selected: NDArray[np.bool_], title: str, ax: Any, pos: Any) -> Any:
    places = _places(tree, pos)
    parents = tree.core.parents()
    ax = _axes(ax)
    small = len(places) <= MOST_DOTS
    styles = ((~selected, GREY, 1.0, "left out"), (selected, BLUE, 2.0, "in the plan"))
    for nodes, color, width, label in styles:
        children = nodes & (parents >= 0)
        ends = places[children], places[parents[children]]
        # One line, broken by NaN, draws far faster than a collection of segments.
        line = np.stack([*ends, np.full_like(ends[0], np.nan)], axis=1).reshape(-1, 2)
        ax.plot(*line.T, color=color, linewidth=width if small else width * 0.6, label=label)
        if small:
            ax.plot(*places[nodes].T, "o", color=color, markersize=4)
    ax.plot(*places[parents < 0].T, "s", color=ORANGE, markersize=7, label="root")
    if len(places) <= MOST_LABELS:
        for node, place in zip(tree.ids.array, places, strict=True):
            ax.annotate(str(node), place, (6, 3), textcoords="offset points", parse_math=False)
    if pos is not None:
        ax.set_aspect("equal", adjustable="datalim")
    ax.set_axis_off()
    ax.set_title(title, fontsize="medium")
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3, frameon=False)
    return ax


def plot_frontier(
    costs: NDArray[np.float64],
    profits: NDArray[np.float64],
    mark: tuple[float, float] | None,
    ax: Any,
) -> Any:
    ax = _axes(ax)
    marker = "o" if len(costs) <= MOST_DOTS else ""
    ax.plot(costs, profits, marker=marker, markersize=3, label="frontier")
    if mark is not None:
        ax.plot(*mark, "D", color=ORANGE, markersize=8, label="plan")
        ax.legend(frameon=False)
    ax.set(xlabel="cost", ylabel="profit")
    ax.grid(alpha=0.3)
    return ax
