"""The whole `prunus ratio` process, from a file in the page cache to the answer."""

import math
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl
import prunus
from inputs import Problem, generate
from measure import Row, Settings, agree, apart

LIMIT = 60
AREA = 100


def _table(problem: Problem, *, text: bool = False, shuffled: bool = False) -> Any:
    parent, profit, cost, _ = problem
    columns = {"id": np.arange(len(parent)), "parent": parent, "profit": profit, "cost": cost}
    table = pl.DataFrame(columns).with_columns(pl.col("parent").replace(-1, None))
    if text:
        table = table.with_columns(
            ("node-" + pl.col(name).cast(pl.String)).alias(name) for name in ("id", "parent")
        )
    return table.sample(fraction=1, shuffle=True, seed=1) if shuffled else table


@contextmanager
def _written(table: Any) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "nodes.csv"
        table.write_csv(file)
        yield file


def _ratio(settings: Settings, file: Path, *options: str) -> tuple[float, Any, int]:
    command = [str(settings.build / "prunus"), "ratio", str(file), "--json", *options]
    outcome = apart("process", "run", command, limit=LIMIT)
    agree(not outcome.stopped, "the command did not finish")
    answer, peak = outcome.answer
    return outcome.seconds, answer, peak


def _is_best(answer: Any, problem: Problem) -> bool:
    return Fraction(answer["ratio_exact"]) == prunus.best_ratio(problem.tree()).ratio


def files(settings: Settings) -> Iterator[Row]:
    (nodes,) = settings.sizes(5 * 10**6)
    problem = generate("random", nodes)
    for text, shuffled in product((False, True), repeat=2):
        case = f"{'text' if text else 'integer'} ids, {'shuffled' if shuffled else 'ordered'}"
        with _written(_table(problem, text=text, shuffled=shuffled)) as file:
            seconds, answer, peak = _ratio(settings, file)
            agree(_is_best(answer, problem), f"the command on {case}")
            for library in ("pandas", "polars"):
                peer = apart("peers.readers", "read", library, file, limit=LIMIT)
                agree(peer.answer == (nodes, problem.profit.sum()), f"{library} on {case}")
                figures = {"bytes a node": peak / nodes} if library == "pandas" else {}
                yield Row(library, case, nodes, seconds, peer.seconds, figures=figures)


def digits(settings: Settings) -> Iterator[Row]:
    (nodes,) = settings.sizes(5 * 10**6)
    problem = generate("random", nodes, floats=True)
    table = _table(problem)
    with _written(table) as file:
        seconds, answer, _ = _ratio(settings, file)
    with _written(table.with_columns(pl.col("profit", "cost").round().cast(pl.Int64))) as file:
        base, _, _ = _ratio(settings, file)
    ratio = prunus.best_ratio(problem.tree()).ratio or 0
    agree(answer["exact"] and math.isclose(answer["ratio"], ratio), "17-digit text")
    yield Row("digits", "random", nodes, seconds, base)


def areas(settings: Settings) -> Iterator[Row]:
    (count,) = settings.sizes(10**4)
    parts = [generate("random", AREA, seed=area) for area in range(count)]
    parent, profit, cost = (np.concatenate([part[at] for part in parts]) for at in range(3))
    area = np.arange(count).repeat(AREA)
    forest = Problem(np.where(parent < 0, -1, parent + area * AREA), profit, cost)
    with _written(_table(forest).with_columns(area=area)) as file:
        seconds, answer, _ = _ratio(settings, file, "--by", "area")
    groups = answer["groups"]
    agree(len(groups) == count, "the number of areas")
    agree(all(_is_best(group, parts[int(group["group"])]) for group in groups), "an area")
    whole = generate("random", count * AREA)
    with _written(_table(whole).with_columns(area=area)) as file:
        base, answer, _ = _ratio(settings, file)
    agree(_is_best(answer, whole), "the single tree")
    yield Row("areas", f"{count:,} areas", count * AREA, seconds, base)
