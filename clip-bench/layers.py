"""Times the program's overlay and dissolve beside GeoPandas, on one thread, and prints a Markdown table.

Usage: layers.py PROGRAM FOLDER, where the folder has counties.geojson and hexagons.geojson. Needs GeoPandas.

Each run is a fresh process. Its time is that of the computation alone, and its memory the peak of the whole process.
The two sides take turns, and the best time of each counts.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROUNDS = 5
# GeoPandas gets no further round of a job once it has had this many seconds.
PATIENCE = 8.0


@dataclass(frozen=True)
class Job:
    layers: tuple[str, ...]
    how: str | None = None  # Without one, the job is to dissolve by the column `group`.

    def arguments(self, folder: Path) -> list[str]:
        files = [str(folder / f"{layer}.geojson") for layer in self.layers]
        return ["overlay", *files, "--how", self.how] if self.how else ["dissolve", *files, "--by", "group"]


JOBS = {
    "intersection": Job(("counties", "hexagons"), "intersection"),
    "union": Job(("counties", "hexagons"), "union"),
    "dissolve counties": Job(("counties",)),
    "dissolve hexagons": Job(("hexagons",)),
}


@dataclass(frozen=True, order=True)
class Run:
    seconds: float
    megabytes: float


def run_geopandas(job: Job, folder: Path) -> None:
    """Does a job in this process, and reports as the program's `--stats` does."""
    import geopandas  # Not at the top, since a child process starts with the peak memory of its parent.

    layers = [geopandas.read_file(folder / f"{layer}.geojson") for layer in job.layers]
    start = time.perf_counter()
    if job.how:
        geopandas.overlay(*layers, how=job.how, keep_geom_type=True)
    else:
        layers[0].dissolve("group")
    print(json.dumps({"compute_seconds": time.perf_counter() - start}), file=sys.stderr)


def measure(command: list[str]) -> Run:
    with tempfile.TemporaryFile("w+") as errors:
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        errors.seek(0)
        report = errors.read()
    if process.returncode:
        sys.exit(f"{' '.join(command)} failed:\n{report}")
    unit = 1 if sys.platform == "darwin" else 1024
    return Run(json.loads(report.splitlines()[-1])["compute_seconds"], usage.ru_maxrss * unit / 1e6)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("program", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", choices=JOBS, action="append", help="run just this job")
    parser.add_argument("--geopandas", choices=JOBS, help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.geopandas:
        run_geopandas(JOBS[args.geopandas], args.folder)
        return

    print("| Job | Polysweep, ms | GeoPandas, ms | Lead | Polysweep, peak MB | GeoPandas, peak MB |")
    print("|---|--:|--:|--:|--:|--:|")
    program = str(args.program.resolve())
    for name in args.only or JOBS:
        ours: list[Run] = []
        theirs: list[Run] = []
        for _ in range(ROUNDS):
            ours.append(measure([program, *JOBS[name].arguments(args.folder), "--stats", "--threads", "1"]))
            if sum(run.seconds for run in theirs) < PATIENCE:
                theirs.append(measure([sys.executable, __file__, program, str(args.folder), "--geopandas", name]))
        a, b = min(ours), min(theirs)
        times = f"{a.seconds * 1e3:.0f} | {b.seconds * 1e3:.0f} | {b.seconds / a.seconds:.1f}"
        print(f"| {name} | {times} | {a.megabytes:.0f} | {b.megabytes:.0f} |", flush=True)


if __name__ == "__main__":
    main()
