"""Time against size on log-log axes: a panel for each comparison, and a line for each shape."""

from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from measure import Row
from page import grouped

OURS, PEER = "#0072b2", "#d55e00"
PANELS = ("streets-3", "native-ratio", "lp", "net", "native-frontier", "path")
COLUMNS = 3


def _panel(ax: Any, rows: list[Row]) -> None:
    for case in dict.fromkeys(row.case for row in rows):
        own = [row for row in rows if row.case == case]
        nodes = [row.nodes for row in own]
        ax.loglog(nodes, [row.ours for row in own], "o-", color=OURS, linewidth=1, markersize=3)
        ax.loglog(nodes, [row.peer for row in own], "s--", color=PEER, linewidth=1, markersize=3)
    stopped = [row for row in rows if row.stopped]
    ax.plot([row.nodes for row in stopped], [row.peer for row in stopped], "^", color="black")
    ax.set(xlabel="nodes", ylabel="seconds")
    ax.tick_params(which="minor", labelbottom=False, labelleft=False)
    ax.grid(alpha=0.3)


def draw(file: Path, rows: list[Row]) -> None:
    figure = Figure(figsize=(11, 7), layout="constrained")
    shown = [group for group in grouped(rows) if group[0].key in PANELS]
    for place, (comparison, own) in enumerate(shown, 1):
        ax = figure.add_subplot(len(PANELS) // COLUMNS, COLUMNS, place)
        title = f"{comparison.work}\nagainst {comparison.peer}"
        ax.set_title(title.replace("`", ""), fontsize="medium")
        _panel(ax, own)
    keys = [
        Line2D([], [], color=OURS, marker="o", label="prunus, a line for each shape of tree"),
        Line2D([], [], color=PEER, marker="s", linestyle="--", label="the peer"),
        Line2D([], [], color="black", marker="^", linestyle="", label="stopped at its time limit"),
    ]
    figure.legend(handles=keys, loc="outside lower center", ncols=len(keys), frameon=False)
    file.parent.mkdir(exist_ok=True)
    figure.savefig(file, dpi=100)
