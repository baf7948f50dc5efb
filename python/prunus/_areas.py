"""Solves each area of a data frame as a tree of its own, on one machine or on a Dask cluster."""

from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from ._errors import Error, InvalidInput
from ._frontier import frontier
from ._ids import is_missing, plain
from ._output import optional
from ._sources import is_polars, series
from ._tree import Tree

Solve: TypeAlias = Callable[[Any], Any]

ROW = "_prunus_row"


def solve_areas(
    frame: Any, by: Hashable, question: Callable[[Tree], Any] = frontier, **options: Any
) -> dict[Any, Any]:
    """Asks one question of each area's tree.

    Args:
        frame: A pandas, Polars or Dask frame with a row for each node. A Dask frame is solved by
            the current scheduler's workers, and an area's rows may lie in any partitions.
        by: The column that names each node's area.
        question: A function of a tree, such as `best_ratio`.
        **options: For `Tree.from_frame`. A root cost is paid by each area.

    Returns:
        The answers by area, in the order in which the areas first appear.
    """
    series(frame, by)
    solve = partial(_solve_one, question, options)
    if hasattr(frame, "to_delayed"):
        return _on_dask(frame, by, solve)
    return {area: answer for area, _, answer in _solve_all(frame, by, solve)}


def _solve_one(question: Callable[[Tree], Any], options: dict[str, Any], rows: Any) -> Any:
    return question(Tree.from_frame(rows, **options))


def _solve_all(frame: Any, by: Hashable, solve: Solve) -> list[tuple[Any, Any, Any]]:
    """(area, rows, answer) for each area."""
    if is_polars(frame):
        groups = frame.partition_by(by)
    else:
        groups = (rows for _, rows in frame.groupby(by, sort=False, dropna=False, observed=True))
    solved = []
    for rows in groups:
        (area,) = plain(rows[by].head(1))
        if is_missing(area):
            raise InvalidInput(f"{len(rows)} rows have no {by!r}", "bad_value")
        try:
            solved.append((area, rows, solve(rows)))
        except Error as error:
            error.args = (f"{by} {area!r}: {error}",)
            raise
    return solved


def _numbered(partition: Any, partition_info: Any = None) -> Any:
    """Shuffling loses the order of the rows, so each takes its place along."""
    number = partition_info["number"] if partition_info else 0
    return partition.assign(**{ROW: (number << 40) + np.arange(len(partition), dtype=np.int64)})


def _solve_partition(partition: Any, by: Hashable, solve: Solve) -> list[tuple[int, Any, Any]]:
    solved = _solve_all(partition.sort_values(ROW), by, solve)
    return [(int(rows[ROW].iloc[0]), area, answer) for area, rows, answer in solved]


def _on_dask(frame: Any, by: Hashable, solve: Solve) -> dict[Any, Any]:
    dask = optional("dask", "dask")
    partitions = frame.map_partitions(_numbered).shuffle(on=by).to_delayed()
    task = dask.delayed(partial(_solve_partition, by=by, solve=solve))
    solved = [row for rows in dask.compute(*map(task, partitions)) for row in rows]
    return {area: answer for _, area, answer in sorted(solved, key=lambda row: row[0])}
