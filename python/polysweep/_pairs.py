"""Pairs the elements of two arguments as shapely does: pandas' objects by their labels, and all else by broadcasting."""

from __future__ import annotations

import sys
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from . import _mixed
from ._heights import Origin, lifted
from ._mixed import only
from ._options import Settings
from ._ragged import Column, Flags, Geometries, Integers, Source, as_bytes, as_geometries, read

#: A geometry with no more points than this is as soon read again as recognised.
FEW_POINTS = 64


def shaped(flat: np.ndarray[Any, Any], shape: tuple[int, ...]) -> Any:
    """An array of that shape, or its one element if it has no dimensions."""
    return flat.reshape(shape)[()]


def positions(array: np.ndarray[Any, Any], shape: tuple[int, ...]) -> Integers:
    """For each element of the array once it is broadcast, where it is in the array. Both are counted flat."""
    own = np.arange(array.size, dtype=np.int64)
    return own if array.shape == shape else np.broadcast_to(own.reshape(array.shape), shape).ravel()


def read_operands(operands: Geometries, source: Source) -> tuple[Column, Integers]:
    """A column of geometries and indexes, and the row that stands for each. A large one that repeats is read once."""
    held = [(row, operands[row]) for row in np.flatnonzero(~shapely.is_valid_input(operands)).tolist()]
    geometries, rows = without_repeats(without_indexes(operands) if held else operands)
    column = read(geometries, source)
    return replace(column, held=held) if held else column, rows


def without_indexes(operands: Geometries) -> Geometries:
    """The operands, with None in place of those that are prepared."""
    is_geometry = shapely.is_valid_input(operands)
    return operands if is_geometry.all() else only(operands, is_geometry)


def without_repeats(geometries: Geometries) -> tuple[Geometries, Integers]:
    """The geometries with None in place of each large one that came before, and the row that stands for each."""
    rows = np.arange(len(geometries), dtype=np.int64)
    if len(geometries) < 2:
        return geometries, rows
    firsts: dict[int, int] = {}
    large = np.flatnonzero(shapely.get_num_coordinates(geometries) > FEW_POINTS)
    rows[large] = [firsts.setdefault(id(own), row) for row, own in zip(large.tolist(), geometries[large])]
    return geometries if len(firsts) == len(large) else only(geometries, rows == np.arange(len(rows))), rows


@dataclass(frozen=True)
class Pairs:
    """Two flat arrays, and for each element of the result the position in each that it is made of."""

    arrays: tuple[np.ndarray[Any, Any], np.ndarray[Any, Any]]
    rows: tuple[Integers, Integers]
    shape: tuple[int, ...]
    #: The index of the result, and for frames its columns, if the arguments' differ.
    axes: list[Any] | None = None
    #: The first argument that has a coordinate system, even one of None.
    located: Any = None

    @staticmethod
    def of(a: Any, b: Any, first: np.ndarray[Any, Any], second: np.ndarray[Any, Any]) -> Pairs:
        """The pairs of two arguments, whose values are ``first`` and ``second``."""
        if not differ_in_labels(a, b):
            shape = np.broadcast_shapes(first.shape, second.shape)
            return Pairs((first.ravel(), second.ravel()), (positions(first, shape), positions(second, shape)), shape)
        left, right = _numbered(a).align(_numbered(b))
        # A label that one side lacks gets a missing value, which is put after that side's own.
        first, second = (np.append(own, np.array([None], own.dtype)) for own in (first, second))
        rows = (
            left.fillna(a.size).to_numpy(np.int64).ravel(),
            right.fillna(b.size).to_numpy(np.int64).ravel(),
        )
        located = next((own for own in (a, b) if hasattr(type(own), "crs")), None)
        return Pairs((first, second), rows, left.shape, left.axes, located)

    @staticmethod
    def of_operands(a: object, b: object, settings: Settings) -> Pairs:
        """The pairs of two arguments that have areas, which may be prepared."""
        return Pairs.of(a, b, as_geometries(a, "a", settings), as_geometries(b, "b", settings))

    def read(self, keeps_zm: bool | None = None) -> tuple[Column, Column, bytes]:
        """The pairs :meth:`of_operands`, as the extension takes them."""
        sources = (Source(name, keeps_zm=keeps_zm) for name in "ab")
        (first, left), (second, right) = map(read_operands, self.arrays, sources)
        return first, second, as_bytes(np.column_stack([left[self.rows[0]], right[self.rows[1]]]))

    def some(self, is_chosen: Flags) -> Pairs:
        """The chosen pairs, flat. What is in none of them gives way to None."""
        left, right = (own[is_chosen] for own in self.rows)
        first, second = (
            only(own, np.bincount(rows, minlength=len(own)) > 0) for own, rows in zip(self.arrays, (left, right))
        )
        return Pairs((first, second), (left, right), left.shape)

    def are_missing(self) -> Flags:
        """Whether each pair has a None."""
        first, second = (shapely.is_missing(own)[rows] for own, rows in zip(self.arrays, self.rows))
        return np.asarray(first | second, bool)

    def apply(self, operation: str, settings: Settings) -> Geometries:
        """The operation on each pair of geometries, flat, with results of every dimension."""
        (first, left), (second, right) = map(without_repeats, self.arrays)
        a, b = (
            _mixed.packed(own, Source(name, keeps_zm=settings.keep_zm)) for own, name in ((first, "a"), (second, "b"))
        )
        return _mixed.apply(operation, a, b, np.column_stack([left[self.rows[0]], right[self.rows[1]]]), settings)

    def finished(self, flat: Geometries, settings: Settings) -> Geometries:
        """The pairs' results with their Z and M if those are to be kept, and None where a pair has one."""
        flat = only(flat, ~self.are_missing())
        if not settings.keep_zm:
            return flat
        sides = zip(map(without_repeats, self.arrays), self.rows)
        return lifted(flat, settings, *(Origin(own, firsts[rows]) for (own, firsts), rows in sides))

    def result(self, flat: np.ndarray[Any, Any]) -> Any:
        """An array, unless labels were matched. Its order is then that of neither argument, so it needs them."""
        array = shaped(flat, self.shape)
        if self.axes is None:
            return array
        if len(self.shape) == 1 and self.located is not None and flat.dtype == object:
            return type(self.located)(array, *self.axes, crs=self.located.crs)
        return _labelled(array, self.axes)


def differ_in_labels(a: Any, b: Any) -> bool:
    # pandas is optional, and none of its objects exists before it is imported.
    pd = sys.modules.get("pandas")
    are_alike = pd and any(isinstance(a, kind) and isinstance(b, kind) for kind in (pd.Series, pd.DataFrame))
    return bool(are_alike) and not all(own.equals(other) for own, other in zip(a.axes, b.axes, strict=True))


def _numbered(labelled: Any) -> Any:
    return _labelled(np.arange(labelled.size).reshape(labelled.shape), labelled.axes)


def _labelled(array: np.ndarray[Any, Any], axes: list[Any]) -> Any:
    import pandas as pd

    return (pd.Series if array.ndim == 1 else pd.DataFrame)(array, *axes)
