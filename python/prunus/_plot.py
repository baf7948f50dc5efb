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
LAYERS = 200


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


def _label(ax: Any, names: list[str], places: NDArray[np.float64], rows: bool) -> None:
    """In a tree drawn in `rows`, names slant from the first row in which they would collide."""
    texts = [
        ax.annotate(name, place, (6, 3), textcoords="offset points", parse_math=False)
        for name, place in zip(names, places, strict=True)
    ]
    if not rows:
        return
    x, y = places.T
    points = ax.bbox.width * 72 / ax.figure.dpi / (np.ptp(x) + 1)  # from one leaf to the next
    widths = np.array([0.6 * len(text.get_text()) * text.get_fontsize() + 6 for text in texts])
    for level in np.unique(y)[::-1]:
        row = np.flatnonzero(y == level)
        row = row[np.argsort(x[row])]
        if (widths[row[:-1]] > np.diff(x[row]) * points).any():
            for node in np.flatnonzero(y <= level):
                texts[node].set(
                    rotation=-60,
                    rotation_mode="anchor",
                    position=(3, -6),
                    size="small",
                    va="center",
                )
            # Room for them above the legend: the share of the height that the longest takes.
            share = min(0.5, 0.8 * widths.max() / (ax.bbox.height * 72 / ax.figure.dpi))
            ax.update_datalim([(x[0], y.min() - (np.ptp(y) or 1) * share / (1 - share))])
            return


def plot_plan(tree: Parts, selected: NDArray[np.bool_], title: str, ax: Any, pos: Any) -> Any:
    places = _places(tree, pos)
    parents = tree.core.parents()
    ax = _axes(ax)
    small = len(places) <= MOST_DOTS
    styles = ((~selected, GREY, 1.0, "left out"), (selected, BLUE, 2.0, "in the plan"))
    # Where links overlap the last one drawn wins, so in a large tree the colours take turns.
    layers = 1 if small else LAYERS
    for layer in range(layers):
        children = np.arange(layer, len(places), layers)
        children = children[parents[children] >= 0]
        for nodes, color, width, label in styles:
            drawn = children[nodes[children]]
            ends = places[drawn], places[parents[drawn]]
            # One line, broken by NaN, draws far faster than a collection of segments.
            line = np.stack([*ends, np.full_like(ends[0], np.nan)], axis=1).reshape(-1, 2)
            name = None if layer else label
            ax.plot(*line.T, color=color, linewidth=width if small else 0.6, label=name)
            if small:
                ax.plot(*places[nodes].T, "o", color=color, markersize=4)
    for nodes, color, label in ((~selected, GREY, "root left out"), (selected, ORANGE, "root")):
        if (roots := nodes & (parents < 0)).any():
            ax.plot(*places[roots].T, "s", color=color, markersize=7, label=label)
    if len(places) <= MOST_LABELS:
        _label(ax, [str(node) for node in tree.ids.array], places, pos is None)
    if pos is not None:
        ax.set_aspect("equal", adjustable="datalim")
    ax.set_axis_off()
    ax.set_title(title, fontsize="medium")
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=4, frameon=False)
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
