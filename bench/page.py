"""The measurements as Markdown."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from statistics import geometric_mean

from measure import Row, count
from records import Results
from targets import COMPARISONS, LOSSES, SHOWN, Comparison

BEGIN, END = "<!-- make bench writes from here -->", "<!-- make bench writes to here -->"

Groups = Iterator[tuple[Comparison, list[Row]]]


def _with_rows(comparisons: Iterable[Comparison], rows: list[Row]) -> Groups:
    for comparison in comparisons:
        if own := [row for row in rows if row.comparison == comparison.key]:
            yield comparison, own


def grouped(rows: list[Row]) -> Groups:
    """Each comparison once, though it may have two goals."""
    return _with_rows({each.key: each for each in COMPARISONS}.values(), rows)


def _shown(rows: list[Row]) -> Groups:
    """What a user is told, in that order."""
    groups = {each.key: (each, each.judged(own)) for each, own in grouped(rows)}
    return (groups[key] for key in SHOWN if key in groups)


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


def _measured(comparison: Comparison, rows: list[Row]) -> list[str]:
    measured = f"{_ratio(comparison, rows)} {'the time' if comparison.within else 'as fast'}"
    if len(rows) > 1:
        ordered = sorted(rows, key=comparison.ratio)
        measured += f" ({_ratio(comparison, ordered[:1])} to {_ratio(comparison, ordered[-1:])})"
    sizes = sorted({row.nodes for row in rows})
    nodes = " to ".join(map(count, sorted({sizes[0], sizes[-1]})))
    return [comparison.work, nodes, comparison.peer, measured]


def _span(values: list[float], unit: str) -> str:
    return " to ".join(
        dict.fromkeys(f"{x:.{1 + (unit == '×')}f}{unit}" for x in (min(values), max(values)))
    )


def _plans(rows: list[Row]) -> str:
    """How good the plans of a search are."""
    figures, notes = [row.figures for row in rows], []
    if "pcst_fast's net" in figures[0]:
        shares = [x["net"] / x["pcst_fast's net"] for x in figures if x["pcst_fast's net"] > 0]
        notes += [f"{_span(shares, '×')} its net"] if shares else []
    if proved := sum(x.get("proved", 0) for x in figures):
        notes.append(f"{proved:.0f} of {sum(x.get('graphs', 1) for x in figures):.0f} proved")
    values = [(x["bound"], x.get("net") or x.get("profit")) for x in figures if "bound" in x]
    if gaps := [100 * (bound / value - 1) for bound, value in values if value and bound > value]:
        notes.append(f"bounds {_span(gaps, '%')} above")
    return "; ".join(notes)


def _summary(rows: list[Row]) -> str:
    body = ([*_measured(each, own), _plans(own)] for each, own in _shown(rows))
    return _table(["Work", "Nodes", "Beside", "prunus", "Plans"], body)


def _verdict(comparison: Comparison, rows: list[Row]) -> list[str]:
    target = []
    if comparison.goal is not None:
        mean = " in the mean" * comparison.mean
        target.append(f"{'within ' * comparison.within}{_number(comparison.goal)}×{mean}")
    if comparison.also:
        target.append(comparison.also[0])
    misses = comparison.misses(rows)
    return [", ".join(target), f"missed: {'; '.join(misses)}" if misses else "met" * bool(target)]


def verdicts(rows: list[Row]) -> str:
    """For the developer who runs the benchmark: each target, and whether it is met."""
    judged = ((each, each.judged(own)) for each, own in _with_rows(COMPARISONS, rows))
    body = ([*_measured(each, own), *_verdict(each, own)] for each, own in judged)
    return _table(["Work", "Nodes", "Peer", "Measured", "Target", "Result"], body)


def _losses(rows: list[Row]) -> str:
    lines = []
    for comparison, own in grouped(rows):
        lost = [row.ours / row.peer for row in own if row.ours > row.peer]
        if lost and comparison.key in LOSSES:
            cases = f", in {len(lost)} of {len(own)} cases" * (len(lost) < len(own))
            times = " to ".join(dict.fromkeys(f"{_number(x)}×" for x in (min(lost), max(lost))))
            lines.append(
                f"- {comparison.work}: {times} the time of {comparison.peer}{cases}. "
                f"{LOSSES[comparison.key]}"
            )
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


def _machines(results: dict[str, Results]) -> str:
    suites: dict[str, list[str]] = {}
    for name, own in results.items():
        suites.setdefault(own.machine, []).append(f"`{name}`")
    if len(suites) == 1:
        return f"{next(iter(suites))}."
    return "\n".join(f"- For {', '.join(names)}: {machine}." for machine, names in suites.items())


def write(source: Path, target: Path, results: dict[str, Results], picture: str) -> None:
    """Replaces what lies between the markers."""
    rows = [row for own in results.values() for row in own.rows]
    before, rest = source.read_text(encoding="utf-8").split(BEGIN)
    _, after = rest.split(END)
    parts = [
        f"{before}{BEGIN}",
        _summary(rows),
        f"![Time against size for prunus and its peers, on log-log axes]({picture})",
        "## Where prunus loses",
        _losses(rows),
        "## Hardware and versions",
        _machines(results),
        f"{END}{after}",
    ]
    target.write_text("\n\n".join(parts), encoding="utf-8")
