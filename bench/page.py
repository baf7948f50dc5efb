"""The measurements as Markdown."""

import os
import platform
import re
import subprocess
from collections.abc import Iterable, Iterator
from importlib.metadata import version
from pathlib import Path
from statistics import geometric_mean

from measure import Row, count
from peers import pcst
from targets import COMPARISONS, Comparison

BEGIN, END = "<!-- make bench writes from here -->", "<!-- make bench writes to here -->"
PACKAGES = ("prunus", "numpy", "highspy", "ortools", "scikit-learn", "pandas", "polars")

Groups = Iterator[tuple[Comparison, list[Row]]]


def _with_rows(comparisons: Iterable[Comparison], rows: list[Row]) -> Groups:
    for comparison in comparisons:
        if own := [row for row in rows if row.comparison == comparison.key]:
            yield comparison, own


def grouped(rows: list[Row]) -> Groups:
    """Each comparison once, though it may have two goals."""
    return _with_rows({each.key: each for each in COMPARISONS}.values(), rows)


def _number(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def _time(seconds: float) -> str:
    return f"{_number(seconds)} s" if seconds >= 1 else f"{_number(seconds * 1000)} ms"


def _ratio(comparison: Comparison, rows: list[Row]) -> str:
    """Of one row, or the geometric mean of several."""
    bound = "≥ " if any(row.stopped for row in rows) else ""
    return f"{bound}{_number(geometric_mean(map(comparison.ratio, rows)))}×"


def _table(head: list[str], body: Iterable[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (head, ["---"] * len(head), *body))


def _summary_row(comparison: Comparison, rows: list[Row]) -> list[str]:
    rows = comparison.judged(rows)
    unit = "the time" if comparison.within else "as fast"
    measured = f"{_ratio(comparison, rows)} {unit}"
    if len(rows) > 1:
        ordered = sorted(rows, key=comparison.ratio)
        measured += f" ({_ratio(comparison, ordered[:1])} to {_ratio(comparison, ordered[-1:])})"
    target = result = ""
    if comparison.goal is not None:
        target = f"{'within ' * comparison.within}{_number(comparison.goal)}×"
        target += " in the mean" * comparison.mean
        target += f", {comparison.also[0]}" if comparison.also else ""
        misses = comparison.misses(rows)
        result = f"**missed**: {'; '.join(misses)}" if misses else "met"
    sizes = sorted({row.nodes for row in rows})
    nodes = " to ".join(map(count, sorted({sizes[0], sizes[-1]})))
    return [comparison.work, nodes, comparison.peer, target, measured, result]


def summary(rows: list[Row]) -> str:
    head = ["Work", "Nodes", "Peer", "Target", "Measured", "Result"]
    return _table(head, (_summary_row(*group) for group in _with_rows(COMPARISONS, rows)))


def _losses(rows: list[Row]) -> str:
    lines = []
    for comparison, own in grouped(rows):
        lost = [row for row in own if row.ours > row.peer and not comparison.within]
        if lost:
            cases = "; ".join(
                f"{row.label()} ({row.ours / row.peer:.2f}× its time)" for row in lost
            )
            lines.append(f"- {comparison.work}, against {comparison.peer}: {cases}.")
    return "\n".join(lines) or "No peer was faster in any case."


def details(rows: list[Row]) -> str:
    sections = []
    for comparison, own in grouped(rows):
        figures = list(dict.fromkeys(name for row in own for name in row.figures))
        head = ["Case", "Nodes", "prunus", "Peer", "Ratio", *(x.replace("_", " ") for x in figures)]
        body = (
            [
                row.case,
                count(row.nodes),
                _time(row.ours),
                "≥ " * row.stopped + _time(row.peer),
                _ratio(comparison, [row]),
                *(_number(row.figures[name]) if name in row.figures else "" for name in figures),
            ]
            for row in own
        )
        sections.append(
            f"#### {comparison.work}, against {comparison.peer}\n\n{_table(head, body)}"
        )
    return "\n\n".join(sections)


def _compiler(build: Path) -> str:
    cache = (build / "CMakeCache.txt").read_text()
    (path,) = re.findall(r"^CMAKE_CXX_COMPILER:\w+=(.*)", cache, re.MULTILINE)
    return subprocess.check_output([path, "--version"], text=True).splitlines()[0]


def _machine(build: Path) -> str:
    names = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    system = platform.freedesktop_os_release()["PRETTY_NAME"]
    versions = ", ".join(f"{name} {version(name)}" for name in PACKAGES)
    return (
        f"- {len(os.sched_getaffinity(0))} cores of {names[0] if names else platform.machine()}, "
        f"{memory:.0f} GiB, {system}\n"
        f"- {_compiler(build)}, Python {platform.python_version()}\n"
        f"- {versions}, pcst_fast {pcst.VERSION}"
    )


def write(source: Path, target: Path, rows: list[Row], picture: str, build: Path) -> None:
    """Replaces what lies between the markers."""
    before, rest = source.read_text(encoding="utf-8").split(BEGIN)
    _, after = rest.split(END)
    parts = [
        f"{before}{BEGIN}",
        summary(rows),
        f"![Time against size for prunus and its peers, on log-log axes]({picture})",
        "### Where prunus loses",
        _losses(rows),
        "### Hardware and versions",
        _machine(build),
        "### Every measurement",
        details(rows),
        f"{END}{after}",
    ]
    target.write_text("\n\n".join(parts), encoding="utf-8")
