"""The operations on plain arrays, for those who have no shapely objects.

An operand is a *ring*, which is anything like an array of shape (n, 2); or a *polygon*, which is a list of rings; or a
list of polygons, which is their union. Rings may be open or closed, run either way and cross themselves. A polygon
covers what its rings go round an odd number of times.

A result is a list of valid polygons, and so an operand too. Each has its shell first, counter-clockwise, and then its
holes, clockwise. Those rings are open: the last point does not repeat the first.

Every function takes ``grid_size`` and the keywords of :class:`polysweep.Options`.

Examples
--------
>>> import numpy as np
>>> from polysweep import rings
>>> plate = np.array([[0, 0], [3, 0], [3, 3], [0, 3]])
>>> [[shell, hole]] = rings.difference(plate, plate / 3 + 1)
>>> hole.tolist()
[[1.0, 1.0], [1.0, 2.0], [2.0, 2.0], [2.0, 1.0]]
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
import numpy.typing as npt

from . import _native
from ._buffer import style_of
from ._mesh import Mesh, mesh_of
from ._options import Options, Settings, settle
from ._ragged import Column, Floats, Source, as_bytes, between, checked, unflatten
from ._sets import source_tuples
from .errors import GeometryTypeError

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = [
    "buffer",
    "difference",
    "faces",
    "intersection",
    "make_valid",
    "symmetric_difference",
    "triangulate",
    "union",
    "union_all",
]

Operand: TypeAlias = npt.ArrayLike | Sequence["Operand"]
Polygon: TypeAlias = list[Floats]
Fill: TypeAlias = Literal["even-odd", "non-zero", "positive", "negative"]


def _depth(value: Any) -> int | None:
    """How deep the numbers lie, or None if there are none: 2 in a ring, 3 in a polygon."""
    if isinstance(value, np.ndarray) and value.dtype != object:
        return value.ndim if value.size else None
    if isinstance(value, str | bytes) or not isinstance(value, Sequence | np.ndarray):
        return 0
    return next((depth + 1 for depth in map(_depth, value) if depth is not None), None)


def _polygons(operand: Any) -> list[Polygon]:
    depth = _depth(operand)
    if depth is None:
        return []
    if not 2 <= depth <= 4:
        raise ValueError("it is not a ring, a list of rings or a list of polygons")
    nested = [[operand]] if depth == 2 else [operand] if depth == 3 else operand
    polygons = [[np.asarray(ring, np.float64) for ring in polygon if len(ring)] for polygon in nested]
    if any(ring.shape[1:] != (2,) for polygon in polygons for ring in polygon):
        raise ValueError("a ring must have the shape (n, 2)")
    return polygons


def _read(name: str, operands: Iterable[Operand], fill: Fill | None = None) -> Column:
    rows: list[list[Polygon]] = []
    for operand in operands:
        try:
            rows.append(_polygons(operand))
        except (TypeError, ValueError) as error:
            raise GeometryTypeError(str(error), name, len(rows)) from None
    polygons = [polygon for row in rows for polygon in row]
    rings = [ring for polygon in polygons for ring in polygon]
    counts = ([len(item) for item in items] for items in (rings, polygons, rows))
    return replace(checked(Source(name), np.concatenate([np.empty((0, 2)), *rings]), *counts), fill=fill)


def _write(regions: _native.Regions) -> list[Polygon]:
    """The polygons of one row, or of rows that have one each."""
    held, ring_starts, polygon_starts = unflatten(regions["lone"] if regions["lone"][1] else regions["grouped"])
    points = between(held, 0, ring_starts[-1])
    rings = [points[start : end - 1] for start, end in pairwise(ring_starts.tolist())]
    return [rings[start:end] for start, end in pairwise(polygon_starts.tolist())]


def _apply(operation: str, a: Operand, b: Operand, settings: Settings) -> list[Polygon]:
    return _write(_native.apply(operation, _read("a", [a]), _read("b", [b]), as_bytes([0, 0]), settings))


def union(a: Operand, b: Operand, grid_size: float | None = None, **options: Unpack[Options]) -> list[Polygon]:
    """What ``a`` or ``b`` covers."""
    return _apply("union", a, b, settle(grid_size, options))


def intersection(a: Operand, b: Operand, grid_size: float | None = None, **options: Unpack[Options]) -> list[Polygon]:
    """What both ``a`` and ``b`` cover."""
    return _apply("intersection", a, b, settle(grid_size, options))


def difference(a: Operand, b: Operand, grid_size: float | None = None, **options: Unpack[Options]) -> list[Polygon]:
    """What ``a`` covers and ``b`` does not."""
    return _apply("difference", a, b, settle(grid_size, options))


def symmetric_difference(
    a: Operand, b: Operand, grid_size: float | None = None, **options: Unpack[Options]
) -> list[Polygon]:
    """What exactly one of ``a`` and ``b`` covers."""
    return _apply("symmetric_difference", a, b, settle(grid_size, options))


def union_all(operands: Iterable[Operand], grid_size: float | None = None, **options: Unpack[Options]) -> list[Polygon]:
    """What any of the operands covers. An array of shape (k, n, 2) is k rings."""
    column = _read("operands", operands)
    return _write(_native.dissolve(column, bytes(len(column.polygons_per_row)), False, settle(grid_size, options)))


def make_valid(
    operand: Operand, *, fill: Fill | None = None, grid_size: float | None = None, **options: Unpack[Options]
) -> list[Polygon]:
    """What the operand covers. With a ``fill`` rule, all its rings are read together under that.

    Examples
    --------
    >>> from polysweep import rings
    >>> star = [[0, 10], [6, -8], [-9, 3], [9, 3], [-6, -8]]
    >>> len(rings.make_valid(star)), len(rings.make_valid(star, fill="non-zero"))
    (5, 1)
    """
    return _write(_native.repair(_read("operand", [operand], fill), settle(grid_size, options)))


def faces(
    operands: Iterable[Operand], grid_size: float | None = None, **options: Unpack[Options]
) -> tuple[list[Polygon], list[tuple[int, ...]]]:
    """The faces into which the operands cut the plane, and for each the positions of those that cover it."""
    regions, counts, sources = _native.faces(_read("operands", operands), settle(grid_size, options))
    return _write(regions), source_tuples(counts, sources)


def buffer(
    operand: Operand,
    distance: float,
    quad_segs: int = 8,
    *,
    join_style: str = "round",
    mitre_limit: float = 5.0,
    flatness: float | None = None,
    stray: str = "either",
    grid_size: float | None = None,
    **options: Unpack[Options],
) -> list[Polygon]:
    """The operand grown by ``distance``, or shrunk if that is negative. See :func:`polysweep.buffer`."""
    style = style_of(quad_segs, "round", join_style, mitre_limit, False, flatness, stray)
    areas, lines, distances = _read("operand", [operand]), _read("operand", [[]]), np.float64(float(distance)).tobytes()
    found: list[_native.Regions] = []
    _native.buffer(areas, lines, as_bytes([0]), distances, style, settle(grid_size, options), found.append)
    return _write(found[0])


def triangulate(
    operand: Operand,
    *,
    fill: Fill | None = None,
    delaunay: bool = False,
    neighbours: bool = False,
    grid_size: float | None = None,
    **options: Unpack[Options],
) -> Mesh:
    """The triangles of what :func:`make_valid` gives. See :func:`polysweep.triangulate`."""
    return mesh_of(_read("operand", [operand], fill), delaunay, neighbours, settle(grid_size, options))
