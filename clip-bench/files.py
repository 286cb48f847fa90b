"""Times the reading and writing of a layer of a million vertices in each format, beside ogr2ogr on the same files.

Usage: files.py PROGRAM [--runs N] [--cpu] [EXTENSION...]. Prints a Markdown table. Needs ogr2ogr.

Reading is a conversion from the format to a shapefile, and writing is one from a shapefile, since that is the
cheapest format for both. A time is the least of the runs, for the whole process.
"""

import argparse
import json
import math
import random
import resource
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

FEATURES, VERTICES = 10_000, 100

# The options with which ogr2ogr writes all that we do.
FORMATS = {
    "shp": ["-f", "ESRI Shapefile"],
    "shp.zip": ["-f", "ESRI Shapefile"],
    "geojson": ["-f", "GeoJSON"],
    "geojson.gz": ["-f", "GeoJSON"],
    "csv": ["-f", "CSV", "-lco", "GEOMETRY=AS_WKT", "-lco", "CREATE_CSVT=YES"],
    "fgb": ["-f", "FlatGeobuf"],
    "gpkg": ["-f", "GPKG"],
    "parquet": ["-f", "Parquet"],
}


def write_layer(path: Path) -> None:
    """Ragged discs on a grid, every tenth with a hole, with five columns."""
    chance = random.Random(1)

    def ring(x: float, y: float, radius: float, count: int, turn: float) -> list[list[float]]:
        polar = [(turn * math.tau * at / count, radius * chance.uniform(0.8, 1)) for at in range(count)]
        points = [[x + reach * math.cos(angle), y + reach * math.sin(angle)] for angle, reach in polar]
        return [*points, points[0]]

    features = []
    for at in range(FEATURES):
        x, y, inner = 1e6 + at % 100 * 1000, 2e6 + at // 100 * 1000, 0 if at % 10 else 20
        rings = [ring(x, y, 450, VERTICES - inner, 1), *([ring(x, y, 100, inner, -1)] if inner else [])]
        row = {"name": f"Parcel {at}", "zone": f"Z{at % 7}", "people": at * 7, "share": at / 7, "day": "2024-02-29"}
        features.append({"type": "Feature", "properties": row, "geometry": {"type": "Polygon", "coordinates": rings}})
    crs = {"type": "name", "properties": {"name": "EPSG:5070"}}
    path.write_text(json.dumps({"type": "FeatureCollection", "crs": crs, "features": features}))


def for_gdal(path: Path) -> str:
    return f"/vsigzip/{path}" if path.suffix == ".gz" else str(path)


def processor_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def seconds(command: list[str], folder: Path, runs: int, is_cpu: bool) -> float:
    """The least time of the command, which writes into a folder that is emptied before each run."""
    clock, times = processor_time if is_cpu else time.perf_counter, []
    for _ in range(runs):
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        start = clock()
        subprocess.run(command, check=True, capture_output=True, timeout=300)
        times.append(clock() - start)
        if times[-1] > 2:
            break
    return min(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("extensions", nargs="*", default=list(FORMATS))
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--cpu", action="store_true", help="measure processor time, for a busy machine")
    options = parser.parse_intermixed_args()
    drivers = subprocess.run(["ogr2ogr", "--formats"], check=True, capture_output=True, text=True).stdout
    print("| Format | Job | Polysweep (s) | ogr2ogr (s) | Times as fast |\n|---|---|---:|---:|---:|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        base, out = folder / "base.shp", folder / "out"
        write_layer(folder / "base.geojson")
        subprocess.run([options.program, "convert", folder / "base.geojson", "-o", base], check=True)
        for extension in options.extensions:
            has_peer = f" {FORMATS[extension][1]} -" in drivers
            # The file that is read is the one that was written last: GDAL's, if it has the format.
            written, kept = out / f"a.{extension}", folder / extension / f"a.{extension}"
            jobs = [("write", base, written, FORMATS[extension]), ("read", kept, out / "b.shp", FORMATS["shp"])]
            for job, source, target, flags in jobs:
                ours = [options.program, "convert", str(source), "-o", str(target)]
                theirs = ["ogr2ogr", *flags, for_gdal(target), for_gdal(source)]
                own = seconds(ours, out, options.runs, options.cpu)
                peer = seconds(theirs, out, options.runs, options.cpu) if has_peer else None
                beside = f"{peer:.3f} | {peer / own:.1f}" if peer else "no driver | "
                print(f"| `.{extension}` | {job} | {own:.3f} | {beside} |", flush=True)
                if job == "write":
                    out.rename(kept.parent)


if __name__ == "__main__":
    main()
