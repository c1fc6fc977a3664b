"""Turns whatever a caller passes into the arrays that C expects. Nothing is rounded, wrapped or dropped in silence."""

from __future__ import annotations

import operator
import os
from typing import Any, Iterable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _structs

Integers = NDArray[np.int32]
Reals = NDArray[np.float64]

MOST_NODES = 50_000_000


def numbers(values: ArrayLike, name: str) -> NDArray[Any]:
    """An array of booleans, integers or floats, in any shape."""
    if isinstance(values, (str, bytes, os.PathLike)):
        raise ValueError(f"{name} must be numbers, not the text or path {values!r:.60}; load a file first, as with numpy.loadtxt")
    if np.ma.is_masked(values):  # type: ignore[no-untyped-call]
        raise fault(name, np.asarray(values), np.ma.getmaskarray(values), "is masked")  # type: ignore[no-untyped-call]
    rows: Any = list(values) if isinstance(values, Iterable) and not hasattr(values, "__array__") else values
    try:
        array = np.asarray(rows)
        if array.dtype.kind not in "biuf" and array.dtype.kind != "O":
            raise TypeError(f"they are of type {array.dtype}")
        return array.astype(np.float64) if array.dtype.kind == "O" else array
    except (TypeError, ValueError, OverflowError, Warning) as error:
        raise ValueError(_first_odd_row(rows, name) or f"{name} must be plain numbers, but {error}") from None


def _first_odd_row(rows: Any, name: str) -> str | None:
    shape = None
    for index, row in enumerate(rows if isinstance(rows, list) else []):
        try:
            found = np.asarray(row, np.float64).shape
        except (TypeError, ValueError, OverflowError):
            return f"{name}, row {index}: {row!r:.60} is not numeric"
        if shape is not None and found != shape:
            return f"{name}, row {index}: {row!r:.60} has another length than the rows before it"
        shape = found
    return None


def fault(name: str, array: NDArray[Any], is_wrong: NDArray[np.bool_], cause: str) -> ValueError:
    place = tuple(np.argwhere(np.atleast_1d(is_wrong))[0])
    return ValueError(f"{name}, row {place[0]}: {np.atleast_1d(array)[place]} {cause}")


def integers(array: NDArray[Any], name: str) -> Integers:
    if array.dtype != np.int32 and array.size:
        if array.dtype.kind == "b":
            raise ValueError(f"{name} must be whole numbers, not booleans")
        if array.dtype.kind == "f" and (is_fraction := ~np.isfinite(array) | (array != np.floor(array))).any():
            raise fault(name, array, is_fraction, "is not a whole number")
        if int(array.min()) <= -2**31 or int(array.max()) >= 2**31:
            raise fault(name, array, np.abs(array.astype(np.float64)) >= 2**31, "is too large")
    return np.require(array, np.int32, ["C", "A"])


def reals(array: NDArray[Any]) -> Reals:
    return np.require(array, np.float64, ["C", "A"])


def column(values: ArrayLike, name: str, length: int | None = None, per: str = "") -> NDArray[Any]:
    """One number for each of `length` things. With a length, a single number stands for all of them."""
    array = numbers(values, name)
    if array.ndim == 0 and length is not None:
        return np.full(length, array)
    if array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0]
    if array.ndim != 1:
        raise ValueError(f"{name} must be a flat list of numbers, not of shape {array.shape}")
    if length is not None and len(array) != length:
        raise ValueError(f"{name} has {rows_for(len(array), length, per)}")
    return array


def rows_for(count: int, wanted: int, things: str) -> str:
    """Such as "1 row for 3 nodes"."""
    rows = "1 row" if count == 1 else f"{count} rows"
    return f"{rows}, but needs just one" if wanted == 1 else f"{rows} for {wanted} {things}"


def node_pairs(values: ArrayLike, name: str) -> Integers:
    array = numbers(values, name)
    if array.size == 0:
        return np.empty((0, 2), np.int32)
    if array.ndim != 2 or array.shape[1] != 2:
        advice = "; transpose it" if array.ndim == 2 and len(array) == 2 else ""
        raise ValueError(f"{name} must have a row (tail, head) for each edge, but its shape is {array.shape}{advice}")
    return integers(array, name)


def weighted_pairs(ends: ArrayLike | None, costs: ArrayLike | None, ends_name: str, costs_name: str) -> tuple[Integers, Reals]:
    if (ends is None) != (costs is None):
        raise ValueError(f"give both {ends_name} and {costs_name}: rows of (tail, head), and apart from them a cost for each")
    pairs = node_pairs([] if ends is None else ends, ends_name)
    return pairs, reals(column([] if costs is None else costs, costs_name, len(pairs), f"rows of {ends_name}"))


def edges(ends: Integers, costs: Reals) -> _structs.Edges:
    return _structs.Edges.of(len(ends), ends, costs)


def count_of_nodes(count: Any) -> int:
    try:
        whole = int(count) if isinstance(count, float) and count.is_integer() else operator.index(count)
    except TypeError:
        raise ValueError(f"the node count {count!r:.60} is not a whole number") from None
    if not 0 <= whole <= MOST_NODES:
        raise ValueError(f"the node count {whole} is not between 0 and {MOST_NODES}")
    return whole


def nodes(count: int, frames: ArrayLike | None, node_costs: ArrayLike | None = None, start_costs: ArrayLike | None = None,
          end_costs: ArrayLike | None = None) -> _structs.Nodes:
    count = count_of_nodes(count)
    costs = {"node_costs": node_costs, "start_costs": start_costs, "end_costs": end_costs}
    return _structs.Nodes.of(count, None if frames is None else integers(column(frames, "frames", count, "nodes"), "frames"),
                             *(None if given is None else reals(column(given, name, count, "nodes")) for name, given in costs.items()))


def paths(given: Iterable[ArrayLike]) -> list[Integers]:
    return [integers(column(path, f"path {index}"), f"path {index}") for index, path in enumerate(given)]


def packed(given: Iterable[ArrayLike]) -> _structs.Paths:
    arrays = paths(given)
    starts = np.cumsum([0, *map(len, arrays)], dtype=np.int32)
    return _structs.Paths.of(len(arrays), starts, np.concatenate([np.empty(0, np.int32), *arrays]))
