"""The stored form of trees and answers.

A pickle holds built-in types, Fractions and this package's public classes: the data that defines
the object, and nothing of the extension's layout or of NumPy's. Every version stays readable.
"""

import pickle
from typing import Any, TypeAlias

import numpy as np

from . import _core
from ._ids import Ids
from ._labels import load_index, store_index
from ._numbers import Kinds
from ._sources import CONSTRAINTS, Parts

State: TypeAlias = dict[str, Any]

VERSION = 1


def stamped(**state: Any) -> State:
    return {"version": VERSION, **state}


def check_version(state: State) -> None:
    if state.get("version") != VERSION:
        raise pickle.UnpicklingError(
            f"this pickle has format version {state.get('version')}, but this prunus reads only "
            f"version {VERSION}: upgrade it"
        )


def _store_column(column: _core.Column) -> State:
    """Value i is (high[i]·2**64 + low[i]) · unit. With no high words, the low ones are signed."""
    low, high, unit, rounding = column.words()
    words = {"low": low.astype("<u8").tobytes(), "high": high.astype("<i8").tobytes()}
    return {**words, "unit": unit, "rounding": rounding}


def _load_column(state: State) -> _core.Column:
    low = np.frombuffer(state["low"], "<u8").astype(np.uint64)
    high = np.frombuffer(state["high"], "<i8").astype(np.int64)
    return _core.Column.from_words(low, high, state["unit"], state["rounding"])


def store_core(tree: _core.Tree) -> State:
    return {
        "parents": tree.parents().astype("<i4").tobytes(),
        "profits": _store_column(tree.profits()),
        "costs": _store_column(tree.costs()),
        "root_cost": tree.root_cost(),
        "optional_roots": tree.optional_roots(),
        **dict(zip(CONSTRAINTS, tree.constraints(), strict=True)),
    }


def load_core(state: State) -> _core.Tree:
    tree = _core.Tree.from_parents(
        np.frombuffer(state["parents"], "<i4").astype(np.int32),
        _load_column(state["profits"]),
        _load_column(state["costs"]),
        state["root_cost"],
        state["optional_roots"],
    )
    return tree.constrained(*(state[word] for word in CONSTRAINTS))


def store_tree(parts: Parts) -> State:
    return stamped(
        **store_core(parts.core),
        ids=parts.ids.names,
        kinds=tuple(parts.kinds),
        library=parts.library,
        index=store_index(parts.labels),
    )


def load_tree(state: State) -> Parts:
    check_version(state)
    core = load_core(state)
    ids, index = Ids(len(core), state["ids"]), load_index(state.get("index", []))
    return Parts(core, ids, Kinds(*state["kinds"]), state["library"], index)
