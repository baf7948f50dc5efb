"""Solves each area of a data frame as a tree of its own, on one machine or on a Dask cluster."""

import inspect
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ._errors import Error, InvalidInput
from ._frontier import frontier
from ._ids import is_missing, plain
from ._labels import made_by
from ._output import optional
from ._sources import ROOT_MARKS, check_root_marks, root_marks, series
from ._tree import Tree

ROW = "_prunus_row"


class Solved(NamedTuple):
    """An area's answer, and what it takes to check its roots against the other areas."""

    answer: Any
    root_marks: dict[Any, Hashable]
    marks_that_are_ids: list[Any]


Solve: TypeAlias = Callable[[Any], Solved]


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

    Raises:
        InvalidInput: If a node's parent is in another area.
    """
    series(frame, by)
    if unknown := options.keys() - inspect.signature(Tree.from_frame).parameters.keys():
        name = min(unknown)
        raise InvalidInput(
            f"{name} is no option of Tree.from_frame: if it is the question's, pass "
            f"functools.partial(question, {name}=...)"
        )
    solve = partial(_solve_one, question, options)
    if hasattr(frame, "to_delayed"):
        _refuse_text(frame, options)
        areas = _on_dask(frame, by, solve)
    else:
        areas = {area: solved for area, _, solved in _solve_all(frame, by, solve)}
    _check_roots(areas, by)
    return {area: solved.answer for area, solved in areas.items()}


def _solve_one(question: Callable[[Tree], Any], options: dict[str, Any], rows: Any) -> Solved:
    tree = Tree.from_frame(rows, **options)
    ids, names = tree._parts.ids, plain(rows[options.get("parent", "parent")])
    marks = root_marks(ids, names, tree._parts.core.parents())
    return Solved(question(tree), marks, [mark for mark in ROOT_MARKS if mark in ids.index])


def _check_roots(areas: dict[Any, Solved], by: Hashable) -> None:
    """What looks like the mark of a root within one area may be a parent outside it."""
    homes = {mark: area for area, solved in areas.items() for mark in solved.marks_that_are_ids}
    marks = {mark: root for solved in areas.values() for mark, root in solved.root_marks.items()}
    for area, solved in areas.items():
        with _naming(by, area):
            for mark, node in solved.root_marks.items():
                if mark in homes:
                    fault = f"has the parent {mark!r}, which is in {by} {homes[mark]!r}"
                    raise InvalidInput(f"node {node!r} {fault}", "bad_value", [node])
            if 0 in solved.root_marks:
                check_root_marks(marks | solved.root_marks)


@contextmanager
def _naming(by: Hashable, area: Any) -> Iterator[None]:
    try:
        yield
    except Error as error:
        error.args = (f"{by} {area!r}: {error}",)
        raise


def _solve_all(frame: Any, by: Hashable, solve: Solve) -> list[tuple[Any, Any, Solved]]:
    """(area, rows, solved) for each area."""
    if made_by(frame, "polars"):
        groups = frame.partition_by(by)
    else:
        groups = (rows for _, rows in frame.groupby(by, sort=False, dropna=False, observed=True))
    solved = []
    for rows in groups:
        (area,) = plain(rows[by].head(1))
        if is_missing(area):
            raise InvalidInput(f"{len(rows)} rows have no {by!r}", "bad_value")
        with _naming(by, area):
            solved.append((area, rows, solve(rows)))
    return solved


def _refuse_text(frame: Any, options: dict[str, Any]) -> None:
    for name in (options.get("profit", "profit"), options.get("cost", "cost")):
        if series(frame, name).dtype == "string":
            raise InvalidInput(
                f"the column {name!r} holds text. Dask turns Decimals and Fractions into text "
                'unless dask.config.set({"dataframe.convert-string": False}) comes first',
                "bad_value",
            )


def _numbered(partition: Any, partition_info: Any = None) -> Any:
    """Shuffling loses the order of the rows, so each takes its place along."""
    number = partition_info["number"] if partition_info else 0
    return partition.assign(**{ROW: (number << 40) + np.arange(len(partition), dtype=np.int64)})


def _solve_partition(partition: Any, by: Hashable, solve: Solve) -> list[tuple[int, Any, Any]]:
    solved = _solve_all(partition.sort_values(ROW), by, solve)
    return [(int(rows[ROW].iloc[0]), area, answer) for area, rows, answer in solved]


def _on_dask(frame: Any, by: Hashable, solve: Solve) -> dict[Any, Solved]:
    dask = optional("dask", "dask")
    partitions = frame.map_partitions(_numbered).shuffle(on=by).to_delayed()
    task = dask.delayed(partial(_solve_partition, by=by, solve=solve))
    solved = [row for rows in dask.compute(*map(task, partitions)) for row in rows]
    return {area: answer for _, area, answer in sorted(solved, key=lambda row: row[0])}
