"""Lists, arrays and series of numbers on their way in and out."""

from collections.abc import Iterable, Mapping, Set
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._errors import InvalidInput
from ._numbers import FLOATS, Kind, kind_of, present, widest

Values: TypeAlias = Iterable[Any]


class Column(NamedTuple):
    core: _core.Column
    kind: Kind


def objects(values: Iterable[Any]) -> NDArray[Any]:
    """The values as they are: np.array would unpack tuples and turn numbers into text."""
    return np.fromiter(values, dtype=object)


def from_list(values: list[Any]) -> NDArray[Any]:
    """A numeric array if that changes no value, and else an array of objects."""
    types = set(map(type, values))
    try:
        if types <= {int, np.int64}:
            return np.array(values, dtype=np.int64)
        if types <= {int, float, np.float64}:
            array = np.array(values, dtype=np.float64)
            if int not in types or np.abs(array).max() < 2**53:
                return array
    except OverflowError:
        pass
    return objects(values)


def to_array(values: Any, name: str) -> NDArray[Any]:
    """One dimension, with no copy if the values are already in an array."""
    if isinstance(values, str | bytes | Mapping | Set) or not isinstance(values, Iterable):
        raise InvalidInput(f"{name} must be a list or an array, not {type(values).__name__}")
    if not hasattr(values, "__array__"):
        return from_list(list(values))
    if hasattr(values, "to_list") and "Int128" in str(getattr(values, "dtype", "")):
        return from_list(values.to_list())  # NumPy has no such type
    array = np.asarray(values)
    if array.ndim != 1:
        raise InvalidInput(f"{name} must have one dimension, but has the shape {array.shape}")
    if hasattr(values, "mask") and isinstance(values, np.ma.MaskedArray):
        return from_list(values.tolist())  # a masked value becomes None
    return from_list(array.tolist()) if array.dtype == object else array


def _packed(array: NDArray[Any], dtype: type) -> NDArray[Any]:
    return np.require(array, dtype, ["C_CONTIGUOUS", "ALIGNED"])


def _bad_value(name: str, position: int, fault: object) -> InvalidInput:
    return InvalidInput(f"the {name} at position {position} {fault}", "bad_value", [position])


def _kinds(array: NDArray[Any], name: str) -> list[Kind]:
    kinds = []
    try:
        for value in array.tolist() if array.dtype.kind in "SU" else array:
            kinds.append(kind_of(value))
    except ValueError as fault:
        raise _bad_value(name, len(kinds), fault) from None
    return kinds


def _float_kind(doubles: NDArray[np.float64]) -> Kind:
    """From 2**53 on every float is whole, whatever it was meant to be."""
    for part in (doubles[:100], doubles):  # the first few usually settle it
        if (part != np.rint(part)).any() or (np.abs(part) >= 2**53).any():
            return "float"
    return "whole float"


def column(values: Values, name: str) -> Column:
    """Raises InvalidInput, with the position as its node, for what is not a finite number."""
    array = to_array(values, name)
    if array.dtype.kind == "u" and array.itemsize == 8:
        return Column(_core.Column.of_uint64(_packed(array, np.uint64)), "int")
    if array.dtype.kind in "biu":
        return Column(_core.Column.of_int64(_packed(array, np.int64)), "int")
    if array.dtype.kind == "f" and array.itemsize <= 8:
        try:
            doubles = _packed(array, np.float64)
            return Column(_core.Column.of_float64(doubles), _float_kind(doubles))
        except InvalidInput:
            pass  # the search below names the column too
    kinds = _kinds(array, name)
    exact = [int(x) if kind == "int" else x for x, kind in zip(array, kinds, strict=True)]
    core, kind = _core.Column.of_numbers(exact), widest(set(kinds))
    return Column(core, _float_kind(core.to_doubles()) if kind == "float" else kind)


def indices(array: NDArray[Any], name: str, low: int, end: int) -> NDArray[np.int32]:
    """Whole numbers of any type, which must be from `low` and below `end`."""
    if array.dtype.kind not in "iuf" or (array.dtype.kind == "f" and not np.isfinite(array).all()):
        _kinds(array, name)
    if array.dtype.kind == "f":
        array = array.astype(np.float64)  # `end` may be too large for a narrower float
    plain = array.dtype.kind in "iu"
    if array.size and not (plain and low <= int(array.min()) and int(array.max()) < end):
        good = (array >= low) & (array < end)
        good[good] = array[good] % 1 == 0
        if not good.all():
            position = int(np.argmin(good))
            fault = f"is {array[position]}, but must be a whole number from {low} to {end - 1}"
            raise _bad_value(name, position, fault)
    return _packed(array, np.int32)


def values_of(held: _core.Column, kind: Kind) -> NDArray[Any]:
    """A column in the type that it came in."""
    if kind in FLOATS:
        return held.to_doubles()
    low, high, unit, _ = held.words()
    if kind == "int" and unit == 1 and high.size == 0:
        return low.view(np.int64)
    return from_list([present(held[position], kind) for position in range(len(held))])
