"""Has shapely judge what `clean` and `simplify` make of seeded maps.

Usage: interop_borders.py PROGRAM. Needs shapely 2.1 or later.
"""

import json
import math
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import shapely

GAP, JITTER = 0.2, 0.02
# What shapely's floating point may add to a distance or an area.
NOISE = 1e-9


def run(program: str, command: str, features: Any, *flags: str) -> list[Any]:
    """The geometry of each row of the result. The rows must be those that went in."""
    rows = [
        {"type": "Feature", "properties": {"row": row}, "geometry": shapely.geometry.mapping(feature)}
        for row, feature in enumerate(features)
    ]
    with tempfile.TemporaryDirectory() as folder:
        source, output = Path(folder, "in.geojson"), Path(folder, "out.geojson")
        source.write_text(json.dumps({"type": "FeatureCollection", "features": rows}))
        subprocess.run([program, command, source, "-o", output, *flags], check=True, stderr=subprocess.PIPE)
        result = json.loads(output.read_text())["features"]
    assert [row["properties"]["row"] for row in result] == list(range(len(rows))), "the rows differ"
    shapes = [shapely.geometry.shape(row["geometry"]) if row["geometry"] else shapely.Polygon() for row in result]
    assert shapely.is_valid(shapes).all(), "a feature is invalid"
    return shapes


def cells(chance: random.Random) -> list[Any]:
    """Voronoi cells that fill a square, with many vertices."""
    sites = [(x + chance.uniform(0.2, 0.8), y + chance.uniform(0.2, 0.8)) for x in range(6) for y in range(6)]
    parts = shapely.get_parts(shapely.voronoi_polygons(shapely.MultiPoint(sites), ordered=True))
    return list(shapely.segmentize(shapely.intersection(parts, shapely.box(0, 0, 6, 6)), 0.15))


def surveyed(chance: random.Random, margin: float) -> list[Any]:
    """Cells whose borders each neighbour has measured for itself, and a lake where one is missing."""
    features = []
    for cell in cells(chance):
        points = shapely.segmentize(cell.buffer(-margin, join_style="mitre"), 0.15).exterior.coords[:-1]
        ring = [(x + chance.uniform(-JITTER, JITTER), y + chance.uniform(-JITTER, JITTER)) for x, y in points]
        features.append(shapely.make_valid(shapely.Polygon(ring), method="structure"))
    return features[:14] + features[15:]


def check_cleaning(program: str, features: list[Any], *flags: str) -> list[Any]:
    cleaned = run(program, "clean", features, f"--gap={GAP}", *flags)
    assert shapely.coverage_is_valid(cleaned), "the result is no coverage"
    union, before = shapely.union_all(cleaned), shapely.union_all(features)
    assert before.difference(union).area < NOISE, "ground is lost"
    lakes = [shapely.Polygon(hole) for part in shapely.get_parts(union) for hole in part.interiors]
    assert [shapely.maximum_inscribed_circle(lake).length > GAP / 2 for lake in lakes] == [True], "not just the lake"
    for row, (old, new) in enumerate(zip(features, cleaned, strict=True)):
        alone = old.difference(shapely.union_all(features[:row] + features[row + 1 :]))
        assert alone.difference(new).area < NOISE, f"row {row} has lost undisputed ground"
        assert new.intersection(before).difference(old).area < NOISE, f"row {row} has got what it did not claim"
    assert run(program, "clean", cleaned, f"--gap={GAP}", *flags) == cleaned, "cleaning again changes something"
    return cleaned


def check_simplifying(program: str, features: list[Any], tolerance: float) -> list[Any]:
    simple = run(program, "simplify", features, f"--tolerance={tolerance}")
    for row, (old, new) in enumerate(zip(features, simple, strict=True)):
        distance = shapely.hausdorff_distance(old, new, densify=0.25)
        assert distance <= tolerance + NOISE, f"row {row} has moved by {distance}"
        old_points, new_points = (set(map(tuple, shapely.get_coordinates(own))) for own in (old, new))
        assert new_points <= old_points, f"row {row} has a new vertex"
        old_rings, new_rings = (len(shapely.get_rings(shapely.get_parts(own))) for own in (old, new))
        assert old_rings == new_rings, f"row {row} has lost a ring"
    return simple


def spiral() -> Any:
    turns = [at / 100 for at in range(800)]
    path = [(1.4 + at, at) for at in turns] + [(1 + at, at) for at in reversed(turns)]
    return shapely.Polygon([(r * math.cos(math.tau * at), r * math.sin(math.tau * at)) for r, at in path])


def main(program: str) -> None:
    for seed, winner in enumerate(["longest-border", "largest-area", "first"]):
        for margin in [0.0, 0.04]:
            features = surveyed(random.Random(seed), margin)
            cleaned = check_cleaning(program, features, f"--winner={winner}")
            check_simplifying(program, features, 0.1)
            for tolerance in [0.05, 2.0]:
                simple = check_simplifying(program, cleaned, tolerance)
                assert shapely.coverage_is_valid(simple), "the simplified layer is no coverage"
                assert len(shapely.union_all(simple).interiors) == 1, "neighbours have parted"

    bricks = [shapely.box(x + y % 2 / 2, y, x + y % 2 / 2 + 0.95, y + 0.95) for x in range(4) for y in range(4)]
    for kernel in ["f64", "exact"]:
        wall = run(program, "clean", bricks, "--gap=0.1", f"--kernel={kernel}")
        assert shapely.coverage_is_valid(wall, gap_width=0.1), "a crack is left"

    for tolerance in [0.02, 0.2]:
        (simple,) = check_simplifying(program, [spiral()], tolerance)
        plain = shapely.simplify(shapely.LineString(spiral().exterior), tolerance, preserve_topology=False)
        assert shapely.get_num_coordinates(simple) <= 1.2 * len(plain.coords), "far more than Douglas-Peucker keeps"
    print("clean and simplify agree with shapely")


if __name__ == "__main__":
    main(sys.argv[1])
