"""Compares the program's overlay, dissolve, clip and repair with GeoPandas, on seeded layers.

Usage: interop_layers.py PROGRAM [--seed N]. Needs GeoPandas and shapely 2.1.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import geopandas
import numpy as np
import pandas as pd
import shapely
from geopandas import GeoDataFrame
from numpy.random import Generator

HOWS = ("intersection", "union", "identity", "difference", "symmetric_difference")
SIZE = 100.0
# Each side rounds its crossings in its own way, which moves an area or a length by far less than this.
TOLERANCE = 1e-8


def table(rng: Generator, name: str, geometries: object) -> GeoDataFrame:
    """A layer with a column of its own, and three whose names all layers have."""
    layer = GeoDataFrame(geometry=geometries)
    count = len(layer)
    return layer.assign(
        **{name: np.arange(count)},
        label=[f"{name} {row}" for row in range(count)],
        people=rng.integers(1, 1000, count),
        region=rng.choice(["north", "south", "east", "west"], count),
    )


def cells(rng: Generator, name: str, count: int, shift: float) -> GeoDataFrame:
    """A coverage: the Voronoi cells of random points that lie within a square."""
    sites = shapely.multipoints(rng.uniform(shift, shift + SIZE, (count, 2)))
    parts = shapely.get_parts(shapely.voronoi_polygons(sites))
    return table(rng, name, parts[shapely.within(parts, shapely.box(shift, shift, shift + SIZE, shift + SIZE))])


def discs(rng: Generator, name: str, count: int, spread: float) -> GeoDataFrame:
    centres = shapely.points(rng.uniform(SIZE / 2 - spread, SIZE / 2 + spread, (count, 2)))
    return table(rng, name, shapely.buffer(centres, rng.uniform(5, 15, count), quad_segs=4))


def bow_ties(rng: Generator, name: str, count: int) -> GeoDataFrame:
    corners = np.array([[0, 0], [20, 20], [20, 0], [0, 20]]) + rng.uniform(-3, 3, (count, 4, 2))
    return table(rng, name, shapely.polygons(corners + rng.uniform(0, SIZE, (count, 1, 2))))


def roads(rng: Generator, name: str, count: int) -> GeoDataFrame:
    """Lines that always head east, so that none crosses itself."""
    steps = rng.uniform((1, -15), (15, 15), (count, 8, 2))
    return table(rng, name, shapely.linestrings(steps.cumsum(axis=1) + rng.uniform(-20, SIZE, (count, 1, 2))))


class Program:
    def __init__(self, path: Path, folder: Path) -> None:
        self.path, self.folder = path, folder

    def run(self, command: str, layers: list[GeoDataFrame], *flags: str) -> GeoDataFrame:
        files = [self.folder / f"{number}.geojson" for number in range(len(layers))]
        for file, layer in zip(files, layers, strict=True):
            file.write_text(layer.to_json(drop_id=True))
        done = subprocess.run([self.path, command, *files, *flags], capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        return GeoDataFrame.from_features(json.loads(done.stdout))


def values(layer: GeoDataFrame, column: str) -> list[object]:
    return [None if pd.isna(value) else value for value in layer[column]]


def compare(found: GeoDataFrame, due: GeoDataFrame) -> None:
    """The same rows in the same order, with the same columns and valid geometry."""
    assert len(found) == len(due) > 0, f"{len(found)} rows, not {len(due)}"
    columns, due_columns = (list(layer.columns.drop("geometry")) for layer in (found, due))
    assert columns == due_columns, f"the columns are {columns}, not {due_columns}"
    for column in columns:
        assert values(found, column) == values(due, column), f"the column {column} differs"
    ours, theirs = found.geometry.to_numpy(), due.geometry.to_numpy()
    assert shapely.is_valid(ours).all(), "a row is not valid"
    if shapely.area(theirs).any():
        assert shapely.area(shapely.symmetric_difference(ours, theirs)).max() < TOLERANCE, "an area differs"
    else:
        distances = shapely.hausdorff_distance(ours, [without_specks(geometry) for geometry in theirs])
        assert distances.max() < TOLERANCE, "a line or a point differs"
        assert np.allclose(shapely.length(ours), shapely.length(theirs), rtol=0, atol=TOLERANCE), "a length differs"


def without_slivers(layer: GeoDataFrame) -> GeoDataFrame:
    """GeoPandas subtracts one feature after another and rounds each time, which leaves rows of next to nothing."""
    is_areal = layer.geom_type.str.endswith("Polygon")
    measure = layer.area.where(is_areal, layer.length)
    return layer[(measure > TOLERANCE) | layer.geom_type.str.endswith("Point")]


def without_specks(geometry: shapely.Geometry) -> shapely.Geometry:
    """The same rounding leaves a speck of a line where it passes from one subtracted feature to the next."""
    parts = shapely.get_parts(geometry)
    return shapely.GeometryCollection([part for part in parts if part.length > TOLERANCE] or list(parts))


def check_coverage(layer: GeoDataFrame) -> None:
    assert shapely.coverage_is_valid(layer.geometry.to_numpy()), "the rows are not a valid coverage"


def check_overlay(program: Program, layers: list[GeoDataFrame], how: str) -> None:
    found = program.run("overlay", layers, "--how", how.replace("_", "-"))
    due = layers[0]
    for layer in layers[1:]:
        due = without_slivers(geopandas.overlay(due, layer, how=how, keep_geom_type=True))
    compare(without_slivers(found), due)
    if all(layer.area.all() and shapely.coverage_is_valid(layer.geometry.to_numpy()) for layer in layers):
        check_coverage(found)
        assert len(found) == len(due), "there are slivers"


def check_apportion(program: Program, first: GeoDataFrame, second: GeoDataFrame) -> None:
    found = program.run("overlay", [first, second.drop(columns="people")], "--how", "identity", "--apportion", "people")
    source = first.iloc[found["a"]]
    assert np.allclose(found["people"], source["people"].to_numpy() * found.area / source.area.to_numpy())
    assert np.allclose(found.groupby("a")["people"].sum(), first["people"]), "the pieces do not add up"


def check_dissolve(program: Program, layer: GeoDataFrame) -> None:
    found = program.run("dissolve", [layer], "--by", "region", "--agg", "people=sum")
    how = {column: "sum" if column == "people" else "first" for column in layer.columns.drop(["geometry", "region"])}
    due = layer.dissolve("region", aggfunc=how, as_index=False)
    compare(found.sort_values("region")[due.columns], due)
    if shapely.coverage_is_valid(layer.geometry.to_numpy()):
        check_coverage(found)


def check_clip(program: Program, layer: GeoDataFrame, mask: GeoDataFrame) -> None:
    found = program.run("clip", [layer, mask])
    found = found[~found.geometry.isna() & ~found.is_empty]
    compare(found, geopandas.clip(layer, mask, keep_geom_type=True).sort_index())
    if layer.area.all() and shapely.coverage_is_valid(layer.geometry.to_numpy()):
        check_coverage(found)


def check_repair(program: Program, layer: GeoDataFrame) -> None:
    found = program.run("repair", [layer])
    compare(found, layer.set_geometry(layer.make_valid()))
    same = shapely.equals_exact(found.normalize().to_numpy(), layer.normalize().to_numpy())
    assert (same == layer.is_valid).all(), "a valid feature has changed"


def checks(program: Program, rng: Generator) -> Iterator[tuple[str, Callable[[], None]]]:
    areas = {
        "a coverage": cells(rng, "a", 70, 0),
        "discs": discs(rng, "a", 20, 50),
        "a pile": discs(rng, "a", 40, 6),
        "invalid polygons": bow_ties(rng, "a", 12),
    }
    paths = {"lines": roads(rng, "a", 20), "points": table(rng, "a", shapely.points(rng.uniform(0, SIZE, (200, 2))))}
    seconds = {"a coverage": cells(rng, "b", 40, 25), "discs": discs(rng, "b", 10, 25)}
    for name, layer in (areas | paths).items():
        hows = HOWS if name in areas else ("intersection", "identity", "difference")
        for other, second in seconds.items():
            for how in hows:
                yield f"{how} of {name} and {other}", partial(check_overlay, program, [layer, second], how)
            if layer.is_valid.all():
                yield f"clip of {name} by {other}", partial(check_clip, program, layer, second)
    for name, layer in areas.items():
        yield f"repair of {name}", partial(check_repair, program, layer)
        if layer.is_valid.all():
            yield f"dissolve of {name}", partial(check_dissolve, program, layer)
            yield f"shares of {name}", partial(check_apportion, program, layer, seconds["a coverage"])
    three = [cells(rng, name, 30, shift)[[name, "geometry"]] for name, shift in (("a", 0), ("b", 20), ("c", -10))]
    for how in HOWS:
        yield f"{how} of three coverages", partial(check_overlay, program, three, how)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    passed = failed = 0
    with tempfile.TemporaryDirectory() as folder:
        for name, check in checks(Program(args.program.resolve(), Path(folder)), np.random.default_rng(args.seed)):
            try:
                check()
                passed += 1
            except AssertionError as error:
                failed += 1
                print(f"FAILED {name}: {error}")
    print(f"{passed} passed, {failed} failed")
    sys.exit(1 if failed else 0)


if __name__ == "__main__":
    main()
