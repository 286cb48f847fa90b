"""Runs overlays from GeoParquet to GeoParquet on a local cluster, and prints a Markdown table.

The layers are two coverages of wavy parcels, which it writes to a temporary folder. Their rows are dealt out to the files
at random, so every partition spans the whole map and nearly everything has to move.
"""

from __future__ import annotations

import argparse
import logging
import math
import pickle
import resource
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import dask_geopandas
import distributed
import geopandas
import numpy as np
import shapely

import polysweep.dask

POINTS_PER_SIDE = 25
VERTICES_PER_FILE = 250_000
MEGABYTE = 1e6


@dataclass(frozen=True)
class Run:
    name: str
    vertices: int
    workers: int = 2
    how: Any = "union"
    memory_limit: str = "3GB"
    #: Whether the first layer is one continent.
    is_skewed: bool = False


RUNS = [
    Run("Base", 1_000_000),
    Run("Ten times", 10_000_000),
    Run("Ten times, one worker", 10_000_000, workers=1),
    Run("One continent", 5_000_000, is_skewed=True),
    Run("Over the memory limit", 45_000_000, how="intersection", memory_limit="600MB"),
]


def write_parcels(folder: Path, vertices: int, seed: int) -> None:
    """A coverage of the unit square, a little warped."""
    across = math.isqrt(vertices // (4 * POINTS_PER_SIDE))
    up, level = np.arange(POINTS_PER_SIDE), np.zeros(POINTS_PER_SIDE, int)
    steps = np.concatenate([up, level + POINTS_PER_SIDE, POINTS_PER_SIDE - up, level])
    outline = np.column_stack([steps, np.roll(steps, POINTS_PER_SIDE)])
    dealt = np.array_split(np.random.default_rng(seed).permutation(across**2), -(-vertices // VERTICES_PER_FILE))
    folder.mkdir()
    for file, numbers in enumerate(dealt):
        points = np.column_stack(divmod(numbers, across))[:, None] + 0.0
        points = (points * POINTS_PER_SIDE + outline) / POINTS_PER_SIDE + 0.37 * seed
        points = (points + 0.05 * np.sin(7 * points[..., ::-1] + seed)) / across
        frame = geopandas.GeoDataFrame({folder.name: numbers}, geometry=shapely.polygons(points))
        frame.to_parquet(folder / f"{file}.parquet")


def write_continent(folder: Path) -> None:
    angles = np.linspace(0, 2 * np.pi, 100_000, endpoint=False)
    coast = 0.5 + (0.5 + 0.02 * np.sin(300 * angles))[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])
    folder.mkdir()
    geopandas.GeoDataFrame({"a": [0]}, geometry=[shapely.Polygon(coast)]).to_parquet(folder / "0.parquet")


def usage(dask_worker: Any) -> tuple[float, float]:
    """The bytes that a worker has put into shuffles, and the most memory that it has had."""
    totals = dask_worker.digests_total.items()
    shuffled = sum(value for key, value in totals if key[-2:] == ("p2p-shards", "bytes"))
    return shuffled, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def measure(run: Run, folder: Path) -> str:
    if run.is_skewed:
        write_continent(folder / "a")
    else:
        write_parcels(folder / "a", run.vertices // 2, 1)
    write_parcels(folder / "b", run.vertices if run.is_skewed else run.vertices // 2, 2)
    cluster = distributed.LocalCluster(
        n_workers=run.workers,
        threads_per_worker=1,
        memory_limit=run.memory_limit,
        local_directory=str(folder),
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        silence_logs=logging.ERROR,
    )
    with cluster, distributed.Client(cluster) as client:
        workers = client.run(lambda: polysweep.dask.__name__).keys()
        first, second = (dask_geopandas.read_parquet(folder / name) for name in "ab")
        pieces = polysweep.dask.overlay(first, second, run.how)
        graph = dict(pieces.optimize().__dask_graph__())
        with distributed.get_task_stream(client) as stream:
            start = time.perf_counter()
            pieces.to_parquet(folder / "pieces", write_index=False)
            seconds = time.perf_counter() - start
        used = client.run(usage)
    if used.keys() != workers:
        raise SystemExit(f"{run.name}: a worker was lost")
    spans = [span for task in stream.data for span in task["startstops"] if span["action"] == "compute"]
    tasks = [span["stop"] - span["start"] for span in spans]
    figures = [
        f"{run.vertices / 1e6:g}",
        f"{run.workers}",
        f"{seconds:.1f}",
        f"{max(tasks) / sum(tasks):.0%}",
        f"{sum(shuffled for shuffled, _ in used.values()) / MEGABYTE:.0f}",
        f"{max(peak for _, peak in used.values()) / MEGABYTE:.0f}",
        f"{len(graph)}",
        f"{len(pickle.dumps(graph)) / 1e3:.0f}",
    ]
    return f"| {run.name} | {' | '.join(figures)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="makes the runs whose names have this text")
    only = parser.parse_args().only
    print(
        "| Run | Million vertices | Workers | Seconds | Longest task | MB shuffled | Peak MB of a worker | Tasks | Graph, kB |"
    )
    print("|---" + "|--:" * 8 + "|")
    for run in RUNS:
        if only in run.name:
            with tempfile.TemporaryDirectory() as folder:
                print(measure(run, Path(folder)), flush=True)


if __name__ == "__main__":
    main()
