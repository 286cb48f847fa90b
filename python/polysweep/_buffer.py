"""Offsets, with shapely's arguments."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import numpy.typing as npt
import shapely

from . import _native
from ._options import Options, Settings, count, length, one_of, settle
from ._pairs import Pairs
from ._ragged import Geometries, Source, as_bytes, as_geometries, parts_to_read, read_parts, write
from ._sets import OneOrMany
from .errors import ArgumentError

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Style:
    """The checked options of an offset, as ``buffer.rs`` reads them."""

    quad_segs: int
    cap: str
    join: str
    mitre_limit: float
    is_single_sided: bool
    flatness: float | None
    stray: str


def style_of(
    quad_segs: int,
    cap: str | int,
    join: str | int,
    mitre_limit: float,
    single_sided: bool,
    flatness: float | None,
    stray: str = "either",
) -> Style:
    # shapely's enumerations are numbers.
    cap = cap if isinstance(cap, str) else shapely.BufferCapStyle(cap).name
    join = join if isinstance(join, str) else shapely.BufferJoinStyle(join).name
    one_of("cap_style", cap, ("round", "square", "flat"))
    one_of("join_style", join, ("round", "mitre", "bevel", "square"))
    one_of("stray", stray, ("either", "outside", "inside"))
    flatness = None if flatness is None else length("flatness", flatness)
    limit = length("mitre_limit", mitre_limit)
    return Style(count("quad_segs", quad_segs, least=1), cap, join, limit, bool(single_sided), flatness, stray)


def buffer(
    geometry: OneOrMany,
    distance: npt.ArrayLike,
    quad_segs: int = 8,
    cap_style: str | int = "round",
    join_style: str | int = "round",
    mitre_limit: float = 5.0,
    single_sided: bool = False,
    *,
    flatness: float | None = None,
    stray: str = "either",
    grid_size: float | None = None,
    **options: Unpack[Options],
) -> Any:
    """What lies within ``distance`` of each geometry. A negative distance shrinks areas.

    Parameters
    ----------
    geometry : Geometry or array_like
        Areas, valid or not, lines or points.
    distance : float or array_like
        It is broadcast against ``geometry``. Two Series are paired by their index, as in :func:`union`.
    quad_segs : int, default 8
        The edges in a quarter of a circle. The result may stray from the true offset as far as those edges do.
    cap_style : {"round", "square", "flat"} or BufferCapStyle
        The ends of lines, and the shape of points.
    join_style : {"round", "mitre", "bevel", "square"} or BufferJoinStyle
        The outer corners.
    mitre_limit : float, default 5
        How far a mitre may reach, as a multiple of the distance. It is at least 1.
    single_sided : bool, default False
        Buffers only the left of lines, or the right if the distance is negative. It does not apply to areas.
    flatness : float, optional
        How far the result may stray from the true offset. It overrules ``quad_segs``.
    stray : {"either", "outside", "inside"}
        The side on which it may do so, rounding included. With "outside" the result covers the true offset, so a
        clearance is never short. With "inside" it lies within it.
    grid_size : float, optional
        Puts the input and the result on a grid with cells of this size.
    **options
        See :class:`Options`.

    Returns
    -------
    Polygon, MultiPolygon or ndarray
        Valid areas. The result is None where the geometry is None or the distance is NaN.

    Examples
    --------
    >>> import polysweep, shapely
    >>> shapely.area(polysweep.buffer(shapely.box(0, 0, 4, 4), [1, -1, -2], join_style="mitre")).tolist()
    [36.0, 4.0, 0.0]
    >>> polysweep.buffer(shapely.LineString([(0, 0), (4, 0)]), 1, cap_style="flat").bounds
    (0.0, -1.0, 4.0, 1.0)
    >>> pad = shapely.box(0, 0, 6, 15)
    >>> [polysweep.buffer(pad, 2, stray=side).exterior.distance(pad) >= 2 for side in ("either", "outside")]
    [False, True]
    """
    style = style_of(quad_segs, cap_style, join_style, mitre_limit, single_sided, flatness, stray)
    array, given = as_geometries(geometry, "geometry"), np.asarray(distance, np.float64)
    for row in np.flatnonzero(np.isinf(given))[:1]:
        Source("distance").blame(ArgumentError, row, "it must be finite")
    pairs = Pairs.of(geometry, distance, array, given)
    return pairs.result(offsets(pairs, Source("geometry"), style, settle(grid_size, options)))


def offsets(pairs: Pairs, source: Source, style: Style, settings: Settings) -> Geometries:
    """The offset for each pair of a geometry and a distance, flat."""
    array, rows, distances = pairs.arrays[0], pairs.rows[0], pairs.arrays[1][pairs.rows[1]].astype(np.float64)

    parts, types, owners = parts_to_read(array)
    is_area = types == shapely.GeometryType.POLYGON
    areas, lines = (read_parts(parts[own], owners[own], array.size, source) for own in (is_area, ~is_area))
    known = np.nan_to_num(distances).tobytes()
    built: list[Geometries] = [np.empty(0, object)]
    _native.buffer(areas, lines, as_bytes(rows), known, style, settings, lambda regions: built.append(write(regions)))
    result = np.concatenate(built)
    result[shapely.is_missing(array)[rows] | np.isnan(distances)] = None
    return result
