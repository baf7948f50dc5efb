"""The user's names for the nodes, which the extension knows only by position."""

import re
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._columns import from_list, objects
from ._errors import Error, InvalidInput
from ._output import frozen

POSITIONS = r"the nodes \d+(, \d+)*( and more)?"  # how the extension lists an error's nodes


def plain(values: Iterable[Any]) -> list[Any]:
    """Python's own objects in place of an array's scalars."""
    for method in ("tolist", "to_list"):
        if hasattr(values, method):
            return list(getattr(values, method)())
    return list(values)


def is_missing(value: object) -> bool:
    """None, NaN, or one of pandas' own markers."""
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return True
    return isinstance(value, float | np.floating) and bool(np.isnan(value))


def first_missing(values: list[Any]) -> int | None:
    if set(map(type, values)) <= {int, str}:
        return None
    return next((at for at, value in enumerate(values) if is_missing(value)), None)


def _listed(nodes: list[Hashable]) -> str:
    shown = ", ".join(map(repr, nodes[:10])) + (" and more" if len(nodes) > 10 else "")
    return f"node {shown}" if len(nodes) == 1 else f"the nodes {shown}"


class Ids:
    """With no `names`, each node's id is its position."""

    def __init__(self, size: int, names: list[Any] | None = None) -> None:
        self.size = size
        self.names = names

    @cached_property
    def array(self) -> NDArray[Any]:
        if self.names is None:
            return frozen(np.arange(self.size))
        integers = set(map(type, self.names)) == {int}
        return frozen(from_list(self.names) if integers else objects(self.names))

    @cached_property
    def index(self) -> dict[Any, int]:
        return dict(zip(self.names or (), range(self.size), strict=True))

    def __getitem__(self, position: int) -> Hashable:
        return position if self.names is None else self.names[position]

    def find(self, node: Any) -> int | None:
        if self.names is not None:
            return self.index.get(node) if isinstance(node, Hashable) else None
        known = isinstance(node, int | float | np.integer) and 0 <= node < self.size
        return int(node) if known and node % 1 == 0 else None

    def positions(self, nodes: Any, role: str) -> list[int]:
        """Of one id or of several. A tuple is one id if the tree has it."""
        if self.find(nodes) is not None or isinstance(nodes, str) or not np.iterable(nodes):
            nodes = [nodes]
        found = []
        for node in plain(nodes):
            position = self.find(node)
            if position is None or isinstance(node, bool):
                message = f"the {role} {node!r} is not the id of a node in the tree"
                raise InvalidInput(message, nodes=[node])
            found.append(position)
        return found

    def check_distinct(self) -> None:
        """Raises InvalidInput for an id that is missing or repeated."""
        if (position := first_missing(self.names or [])) is not None:
            raise InvalidInput(f"the id at position {position} is missing", "bad_value")
        if len(self.index) < self.size:
            first = next(at for at in range(self.size) if self.index[self[at]] != at)
            name = self[first]
            message = f"the id {name!r} is at both positions {first} and {self.index[name]}"
            raise InvalidInput(message, "bad_value", [name])

    @contextmanager
    def naming(self) -> Iterator[None]:
        """Puts ids in place of the positions in an error."""
        try:
            yield
        except Error as error:
            if self.names is not None:
                self._rename(error)
            if error.cause == "unbounded":
                error.args = (
                    f"the ratio is unbounded, since it costs nothing to reach "
                    f"{_listed(error.nodes)}: give the tree a root_cost=",
                )
            else:
                listed = _listed(error.nodes)
                error.args = (re.sub(POSITIONS, lambda _: listed, str(error)),)
            raise

    def _rename(self, error: Error) -> None:
        named = {str(at): self[at] for at in error.nodes if isinstance(at, int) and at < self.size}

        def rename(match: re.Match[str]) -> str:
            word, number = match.groups()
            if number not in named:
                return match[0]
            if word == "position":
                return f"{match[0]} (node {named[number]!r})"
            return f"{word} {named[number]!r}"

        error.args = (re.sub(r"\b(node|root|position) (\d+)\b", rename, str(error)),)
        error.nodes = [named.get(str(at), at) for at in error.nodes]
