"""Moves polygons between shapely and the extension module, as flat arrays. ``ragged.rs`` is the other side.

Every step works on a whole array, or a long stretch of one: nothing here loops over geometries or vertices.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NoReturn, TypeAlias

import numpy as np
import numpy.typing as npt
import shapely
from shapely import GeometryType

from ._options import Settings, warn
from .errors import CoordinateError, GeometryTypeError, PolysweepError

if TYPE_CHECKING:
    from ._native import Held, Polygons, Regions, ResultPoints

Geometries: TypeAlias = npt.NDArray[np.object_]
Integers: TypeAlias = npt.NDArray[np.int64]
Floats: TypeAlias = npt.NDArray[np.float64]
Flags: TypeAlias = npt.NDArray[np.bool_]

#: Python sees Ctrl-C only between calls, so none is given many more points or numbers than this to make objects of.
AT_ONCE = 1 << 17


@dataclass(frozen=True)
class Column:
    """The geometries of one argument, as ``ragged.rs`` reads them."""

    name: str
    points: bytes
    points_per_ring: bytes
    rings_per_polygon: bytes
    polygons_per_row: bytes
    fill: str | None = None
    #: The rows that are prepared. They have no polygons here.
    held: Sequence[tuple[int, Held]] = ()


class Holder(ABC):
    """What is taken in place of a geometry: a :class:`polysweep.Prepared`."""

    @property
    @abstractmethod
    def geometry(self) -> shapely.Geometry: ...

    @abstractmethod
    def _held(self, settings: Settings) -> Held | None:
        """Its index, if that serves a call with these settings."""


@dataclass(frozen=True)
class Source:
    """What an error calls an argument and its rows."""

    name: str
    labels: Sequence[Hashable] | None = None
    #: Whether the result keeps Z and M, or None if it cannot.
    keeps_zm: bool | None = None

    def blame(self, error: type[PolysweepError], row: int | np.integer[Any], cause: str) -> NoReturn:
        label = None if self.labels is None else next(iter(self.labels[int(row) :]))
        is_position = isinstance(label, int) and label == row
        raise error(cause, self.name, int(row), None if is_position else label)


def as_bytes(integers: npt.ArrayLike) -> bytes:
    return np.asarray(integers, np.int64).tobytes()


def integers(raw: bytearray) -> Integers:
    return np.frombuffer(raw, np.int64)


def offsets(counts: Integers) -> Integers:
    """Zero, and then where each of some stretches ends."""
    ends = np.zeros(len(counts) + 1, np.int64)
    np.cumsum(counts, out=ends[1:])
    return ends


def stretches(ends: Integers) -> Iterator[tuple[int, int]]:
    """Divide some items, by the :func:`offsets` of their sizes, into ranges of about ``AT_ONCE``."""
    inner = ends.searchsorted(np.arange(AT_ONCE, ends[-1], AT_ONCE)).tolist() if ends[-1] > AT_ONCE else []
    return pairwise(dict.fromkeys([0, *inner, len(ends) - 1]))


def as_geometries(value: object, name: str, settings: Settings | None = None) -> Geometries:
    """A geometry, None or anything like an array of those, as an array of the same shape.

    A prepared area gives way to its geometry, or to its index if that serves the ``settings``.
    """
    array = np.asarray(value, dtype=object)
    is_accepted = np.asarray(shapely.is_valid_input(array))
    if not is_accepted.all():
        array = array.copy()
        for row in np.flatnonzero(~is_accepted):
            if not isinstance(own := array.flat[row], Holder):
                cause = f"{type(own).__name__} is not a geometry; polysweep.rings takes plain arrays"
                Source(name).blame(GeometryTypeError, row, cause)
            array.flat[row] = (settings and own._held(settings)) or own.geometry
    return array


def take_apart(geometries: Geometries, least: int = GeometryType.MULTIPOINT) -> tuple[Geometries, Integers, Integers]:
    """The parts of geometries, in order, with the type and the row of each. None is empty, or of type ``least`` or above."""
    rows = np.flatnonzero(~(shapely.is_empty(geometries) | shapely.is_missing(geometries)))
    parts = geometries[rows]
    while (is_multiple := (types := shapely.get_type_id(parts)) >= least).any():
        counts = np.where(is_multiple, shapely.get_num_geometries(parts), 1)
        members = shapely.get_parts(parts[is_multiple])
        parts, rows = np.repeat(parts, counts), np.repeat(rows, counts)
        parts[np.repeat(is_multiple, counts)] = members
        is_kept = ~shapely.is_empty(parts)
        parts, rows = parts[is_kept], rows[is_kept]
    return parts, types.astype(np.int64), rows


def parts_to_read(geometries: Geometries) -> tuple[Geometries, Integers, Integers]:
    """:func:`take_apart`, but it may leave in empty polygons, which :func:`read_parts` skips."""
    types = shapely.get_type_id(geometries)
    if (types == GeometryType.POLYGON).all():
        return geometries, types.astype(np.int64), np.arange(len(geometries), dtype=np.int64)
    return take_apart(geometries)


def areas_of(geometries: Geometries, source: Source) -> tuple[Geometries, Integers]:
    """The polygons within geometries, and the row of each. Anything else is an error."""
    parts, types, rows = parts_to_read(geometries)
    for at in np.flatnonzero(types != GeometryType.POLYGON)[:1]:
        source.blame(
            GeometryTypeError, rows[at], f"a {parts[at].geom_type} is not an area; this function takes polygons"
        )
    return parts, rows


def has_heights(geometries: Geometries) -> Flags:
    """Whether each geometry has Z or M."""
    knows_m = shapely.geos_version >= (3, 12)
    found: Flags = shapely.get_coordinate_dimension(geometries) > 2 if knows_m else shapely.has_z(geometries)
    return found


def note_heights(geometries: Geometries, source: Source) -> None:
    """Warn if Z or M are going to be dropped."""
    if not source.keeps_zm and has_heights(geometries).any():
        remedy = "" if source.keeps_zm is None else "; keep_zm=True keeps them"
        warn(f"{source.name} has Z or M coordinates, which the result does not keep{remedy}")


def read(geometries: Geometries, source: Source) -> Column:
    """A flat array of areas. A missing one covers nothing."""
    return read_parts(*areas_of(geometries, source), len(geometries), source)


def read_parts(parts: Geometries, rows: Integers, count: int, source: Source) -> Column:
    """Polygons, or else lines and points, which go as polygons of one ring. Their ``rows`` ascend."""
    if not (sizes := shapely.get_num_coordinates(parts)).all():
        parts, rows, sizes = parts[sizes > 0], rows[sizes > 0], sizes[sizes > 0]
    note_heights(parts, source)
    rings_per_polygon = shapely.get_num_interior_rings(parts) + 1
    points_per_ring = np.repeat(sizes, rings_per_polygon)
    # Asking for rings copies them, so only polygons with holes are asked.
    if (has_holes := rings_per_polygon > 1).any():
        rings = shapely.get_rings(parts[has_holes])
        points_per_ring[np.repeat(has_holes, rings_per_polygon)] = shapely.get_num_coordinates(rings)
    polygons_per_row = np.bincount(rows, minlength=count)
    return checked(source, shapely.get_coordinates(parts), points_per_ring, rings_per_polygon, polygons_per_row)


def checked(source: Source, points: Floats, *counts: npt.ArrayLike) -> Column:
    """A column from its points and the counts per ring, polygon and row, if all points are finite."""
    per_ring, per_polygon, per_row = (np.asarray(own, np.int64) for own in counts)
    if not np.isfinite(points).all():
        point = np.isfinite(points).all(axis=1).argmin()
        ring_starts, first_rings = offsets(per_ring), offsets(per_polygon)[offsets(per_row)]
        ring = np.searchsorted(ring_starts, point, "right") - 1
        row = np.searchsorted(first_rings, ring, "right") - 1
        place = f"vertex {point - ring_starts[ring]} of ring {ring - first_rings[row]}"
        source.blame(CoordinateError, row, f"{place} is NaN or infinite")
    return Column(source.name, points.tobytes(), per_ring.tobytes(), per_polygon.tobytes(), per_row.tobytes())


def unflatten(polygons: Polygons) -> tuple[ResultPoints, Integers, Integers]:
    """The points, where each ring starts among them, and where each polygon starts among the rings."""
    points, points_per_ring, rings_per_polygon = polygons
    return points, offsets(integers(points_per_ring)), offsets(integers(rings_per_polygon))


def between(points: ResultPoints, first: int, last: int) -> Floats:
    return np.frombuffer(points.between(first, last)).reshape(-1, 2)


def write(regions: Regions) -> Geometries:
    """For each row a Polygon, which may be empty, or a MultiPolygon of several."""
    counts = integers(regions["polygons_per_row"])
    if len(counts) > 0 and (counts == 1).all():
        return _built(GeometryType.POLYGON, *unflatten(regions["lone"]))
    geometries: Geometries = np.empty(len(counts), object)
    if (is_empty := counts == 0).any():
        geometries[is_empty] = shapely.Polygon()
    if (is_lone := counts == 1).any():
        geometries[is_lone] = _built(GeometryType.POLYGON, *unflatten(regions["lone"]))
    if (is_group := counts > 1).any():
        rows = offsets(counts[is_group])
        geometries[is_group] = _built(GeometryType.MULTIPOLYGON, *unflatten(regions["grouped"]), rows)
    return geometries


def _built(kind: GeometryType, points: ResultPoints, *levels: Integers) -> Geometries:
    """``shapely.from_ragged_array``, a stretch at a time. Each level has its items' offsets in the one before."""
    if levels[0][-1] <= AT_ONCE:
        return shapely.from_ragged_array(kind, between(points, 0, levels[0][-1]), levels)
    ends, built = reduce(lambda inner, outer: inner[outer], levels), []
    for first, last in stretches(ends):
        own: list[Integers] = []
        for level in reversed(levels):
            own.insert(0, level[first : last + 1] - level[first])
            first, last = level[first], level[last]
        built.append(shapely.from_ragged_array(kind, between(points, first, last), tuple(own)))
    return np.concatenate(built)
