"""How calls live with the rest of the process: threads, signals, forks and optional packages."""

from __future__ import annotations

import multiprocessing
import signal
import subprocess
import sys
import threading
from dataclasses import replace
from typing import Any

import numpy as np
import pytest
import shapely
from samples import continent, discs, layer, parcels

import polysweep
from polysweep import _native, _ragged, rings
from polysweep._options import Settings
from polysweep._ragged import Source, as_bytes, read

#: A ring with five million crossings. Were it not stopped, it would fail on the limit.
SCRIBBLE = np.random.default_rng(1).random((7000, 2))


def test_ctrl_c_from_another_thread_stops_a_long_call(monkeypatch: pytest.MonkeyPatch) -> None:
    # The timer's thread can run only if the call lets go of the GIL.
    repair = _native.repair

    def interrupted(*arguments: Any) -> Any:
        threading.Timer(0.1, signal.raise_signal, [signal.SIGINT]).start()
        return repair(*arguments)

    monkeypatch.setattr(_native, "repair", interrupted)
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            rings.make_valid(SCRIBBLE, max_crossings=4_000_000)
    finally:
        signal.signal(signal.SIGINT, handler)
    assert caught.value.__context__ is None and caught.traceback[-1].name == "interrupted"
    assert polysweep.union_all(parcels(1, 10)).geom_type == "Polygon"


def test_results_are_the_same_when_made_a_stretch_at_a_time(monkeypatch: pytest.MonkeyPatch) -> None:
    def results() -> tuple[Any, ...]:
        polygons, sources = polysweep.faces(discs(1, 30))
        return polygons.tolist(), sources, polysweep.symmetric_difference(discs(1, 30), continent(50)).tolist()

    whole = results()
    monkeypatch.setattr(_ragged, "AT_ONCE", 20)
    assert results() == whole and sum(map(len, whole[1])) > 100


def test_long_arrays_of_small_rows_give_what_each_row_does_alone() -> None:
    corners = np.random.default_rng(1).uniform(0, 9, (9000, 3, 2))
    triangles, distances = np.asarray(shapely.polygons(corners)), corners[:, 0, 0] / 9 - 0.2
    triangles[[0, 2048]] = shapely.Polygon()
    grown, common = polysweep.buffer(triangles, distances, 2), polysweep.intersection(triangles, triangles[::-1])
    for row in (0, 1, 2047, 2048, 2049, 8191, 8192, 8999):
        assert grown[row] == polysweep.buffer(triangles[row], distances[row], 2)
    # With a large row among them, all are indexed.
    beside_large = polysweep.intersection([*triangles, continent()], [*triangles[::-1], continent()])
    assert common.tolist() == beside_large[:-1].tolist()
    triangles[5000] = shapely.Polygon([(0, 0), (2, 6), (4, 0), (-1, 4), (5, 4)])
    with pytest.raises(polysweep.LimitError) as caught:
        polysweep.buffer(triangles, 0.1, 2, max_crossings=4)
    assert caught.value.row == 5000


def work(seed: int) -> tuple[bytes, int]:
    pieces = polysweep.overlay(layer(parcels(seed, 12), "a"), layer([continent()], "b"))
    return polysweep.union_all(polysweep.buffer(discs(seed, 30), 0.1)).wkb, len(pieces)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("method", sorted({"fork", "spawn"} & set(multiprocessing.get_all_start_methods())))
def test_children_work_after_the_parent_has_used_threads(method: str) -> None:
    expected = [work(1), work(2)]
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert pool.map_async(work, [1, 2]).get(timeout=120) == expected


def test_panic_becomes_an_ordinary_exception() -> None:
    column = read(discs(1, 1), Source("geometry"))
    style = polysweep._buffer.style_of(8, "round", "round", 5, False, None)
    with pytest.raises(polysweep.InternalError, match="bug in Polysweep: index out of bounds"):
        _native.buffer(column, replace(column, polygons_per_row=b""), as_bytes([7]), bytes(8), style, Settings(), id)


def test_import_needs_neither_geopandas_nor_dask() -> None:
    code = "import sys, polysweep; print(sorted({'pandas', 'geopandas', 'dask'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


@pytest.mark.skipif(sys.platform != "linux", reason="it limits the address space")
def test_arcs_that_would_fill_the_memory_are_refused() -> None:
    code = """
import resource, numpy, shapely, polysweep
resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
polysweep.buffer(shapely.points(numpy.arange(20_000).reshape(-1, 2)), 1, flatness=1e-9)
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)
    assert done.returncode == 1 and "would not fit in memory" in done.stderr
