"""The whole command, from a file in the page cache to the answer, and the files that it writes."""

import math
import re
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl
import prunus
from inputs import Problem, generate, node_table
from measure import Row, Settings, agree, apart, fastest

LIMIT = 60
AREA = 100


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
    for ids, order in product(("integer", "text", "random text"), ("ordered", "shuffled")):
        case = f"{ids} ids, {order}"
        with _written(node_table(problem, ids, shuffled=order == "shuffled")) as file:
            seconds, answer, peak = _ratio(settings, file)
            agree(_is_best(answer, problem), f"the command on {case}")
            for library in ("pandas", "polars"):
                peer = apart("peers.readers", "read", library, file, limit=LIMIT)
                agree(peer.answer == (nodes, problem.profit.sum()), f"{library} on {case}")
                figures = {"bytes a node": peak / nodes} if library == "pandas" else {}
                yield Row(library, case, nodes, seconds, peer.seconds, figures=figures)


def _writing(settings: Settings, question: str, file: Path) -> tuple[float, Any]:
    """The command's own time for --output, and what it wrote."""
    output, times = file.with_name("output.csv"), []
    for _ in range(3):
        output.unlink(missing_ok=True)
        command = [str(settings.build / "prunus"), question, str(file), "--timings"]
        command += ["--output", str(output)]
        times += re.findall(r"write ([\d.]+)", subprocess.check_output(command, text=True))
    prices = {"price_low": pl.Float64, "price_high": pl.Float64} if question == "frontier" else None
    return max(min(map(float, times)), 0.001), pl.read_csv(output, schema_overrides=prices)


def _polars_writing(table: Any, folder: Path) -> float:
    files = [folder / f"polars-{run}.csv" for run in range(3)]  # so that none is overwritten
    seconds = min(fastest(partial(table.write_csv, file), runs=1)[0] for file in files)
    for file in files:
        file.unlink()
    return seconds


def outputs(settings: Settings) -> Iterator[Row]:
    (nodes,) = settings.sizes(5 * 10**6)
    problem = generate("random", nodes)
    tree = problem.tree()
    for ids, order in (("integer", "ordered"), ("text", "shuffled")):
        case = f"{ids} ids, {order}"
        table = node_table(problem, ids, shuffled=order == "shuffled")
        with _written(table) as file:
            peer = _polars_writing(table, file.parent)
            seconds, plan = _writing(settings, "ratio", file)
            profit = plan.filter(selected=1)["profit"].sum()
            agree(profit == prunus.best_ratio(tree).profit, f"the plan of {case}")
            yield Row("write-plan", case, nodes, seconds, peer)
            seconds, steps = _writing(settings, "rollout", file)
            agree(steps["total_cost"][-1] == problem.cost.sum(), f"the rollout of {case}")
            yield Row("write-rollout", case, nodes, seconds, peer)
            if ids == "integer":
                seconds, pieces = _writing(settings, "frontier", file)
                agree(len(pieces) == len(prunus.frontier(tree).pieces), "the number of pieces")
                peer = _polars_writing(pieces, file.parent)
                yield Row("write-frontier", "random", nodes, seconds, peer)


def digits(settings: Settings) -> Iterator[Row]:
    (nodes,) = settings.sizes(5 * 10**6)
    problem = generate("random", nodes, floats=True)
    table = node_table(problem)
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
    with _written(node_table(forest).with_columns(area=area)) as file:
        seconds, answer, _ = _ratio(settings, file, "--by", "area")
    groups = answer["groups"]
    agree(len(groups) == count, "the number of areas")
    agree(all(_is_best(group, parts[int(group["group"])]) for group in groups), "an area")
    whole = generate("random", count * AREA)
    with _written(node_table(whole).with_columns(area=area)) as file:
        base, answer, _ = _ratio(settings, file)
    agree(_is_best(answer, whole), "the single tree")
    yield Row("areas", f"{count:,} areas", count * AREA, seconds, base)
