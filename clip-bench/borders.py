"""Times `clean` and `simplify` on the counties, beside GEOS in the same run.

Usage: borders.py PROGRAM FOLDER [--runs N]. The folder has counties.geojson. Prints Markdown tables. Needs shapely,
and 2.2 or later for GEOS's cleaning.

A time is the least of the runs, for computation on one thread. Memory is the peak of a process: ours reads the GeoJSON,
cleans and writes, and the peer's reads WKB and cleans, less what Python and shapely take by themselves.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import shapely

GAPS = [0.0, 0.001, 0.1]
TOLERANCES = [0.001, 0.01, 0.1]

# A child's peak counts what its parent held when it started, so a small process starts the one that is measured.
MEASURE = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, capture_output=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""
PEER = """
import shapely, sys
shapely.coverage_clean([shapely.from_wkb(line.strip()) for line in open(sys.argv[1])], gap_width=float(sys.argv[2]))
"""


def read(path: Path) -> Any:
    rows = json.loads(path.read_text())["features"]
    return shapely.from_geojson([json.dumps(row["geometry"]) for row in rows if row["geometry"]])


def vertices(features: Any) -> int:
    """How many there are, without the copy that closes each ring."""
    rings = shapely.get_rings(shapely.get_parts(features))
    return int(shapely.get_num_coordinates(rings).sum()) - len(rings)


def ours(command: list[str], runs: int) -> tuple[float, int]:
    """The seconds of computation, and the vertices of the result."""
    results = [subprocess.run(command, check=True, capture_output=True, text=True) for _ in range(runs)]
    stats = [json.loads(result.stderr.splitlines()[-1]) for result in results]
    return min(own["compute_seconds"] for own in stats), stats[0]["vertices"]


def peer(job: Callable[[], Any], runs: int) -> tuple[float, Any]:
    """The seconds of a job, and its result."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        result = job()
        times.append(time.perf_counter() - start)
    return min(times), result


def megabytes(command: list[str]) -> float:
    peak = int(subprocess.check_output([sys.executable, "-c", MEASURE, *command]))
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def time_cleaning(run: Callable[..., list[str]], source: Path, folder: Path, runs: int) -> None:
    features, wkb = read(source), folder / "counties.wkb"
    wkb.write_text("\n".join(shapely.to_wkb(features, hex=True)))
    coverage_clean, idle = getattr(shapely, "coverage_clean", None), megabytes([sys.executable, "-c", "import shapely"])
    print(
        "| `clean --gap` | Polysweep, s | GEOS, s | Times as fast | Polysweep, MB | GEOS, MB |\n|--:" + "|--:" * 5 + "|"
    )
    for gap in GAPS:
        command = run("clean", source, f"--gap={gap}")
        seconds, memory = ours(command, runs)[0], megabytes(command)
        if coverage_clean is None:
            print(f"| {gap:g} | {seconds:.2f} | | | {memory:.0f} | |")
            continue
        theirs = peer(partial(coverage_clean, features, gap_width=gap), runs)[0]
        their_memory = megabytes([sys.executable, "-c", PEER, str(wkb), str(gap)]) - idle
        print(
            f"| {gap:g} | {seconds:.2f} | {theirs:.2f} | {theirs / seconds:.1f} | {memory:.0f} | {their_memory:.0f} |"
        )


def time_simplifying(run: Callable[..., list[str]], source: Path, runs: int) -> None:
    features = read(source)
    print(f"\nThe cleaned counties have {vertices(features):,} vertices.\n")
    print("| `simplify --tolerance` | Polysweep, s | GEOS, s | Times as fast | Vertices | GEOS's | Douglas-Peucker's |")
    print("|--:" * 7 + "|")
    for tolerance in TOLERANCES:
        seconds, count = ours(run("simplify", source, f"--tolerance={tolerance}"), runs)
        theirs, result = peer(partial(shapely.coverage_simplify, features, tolerance), runs)
        plain = shapely.simplify(features, tolerance, preserve_topology=False)
        counts = " | ".join(f"{own:,}" for own in (count, vertices(result), vertices(plain)))
        print(f"| {tolerance:g} | {seconds:.2f} | {theirs:.2f} | {theirs / seconds:.1f} | {counts} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=os.path.abspath)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        source, folder = arguments.folder / "counties.geojson", Path(name)

        def run(*words: object, output: Path = folder / "result.geojson") -> list[str]:
            return [arguments.program, *map(str, words), "--stats", "--threads=1", "-o", str(output)]

        print(f"GEOS {shapely.geos_version_string}\n")
        time_cleaning(run, source, folder, arguments.runs)
        ours(run("clean", source, "--gap=0.001", output=folder / "cleaned.geojson"), 1)
        time_simplifying(run, folder / "cleaned.geojson", arguments.runs)


if __name__ == "__main__":
    main()
