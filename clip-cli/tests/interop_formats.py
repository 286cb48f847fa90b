"""Checks every format of layers both ways against GDAL's programs and GeoPandas.

Usage: interop_formats.py PROGRAM [EXTENSION...]. Needs ogr2ogr, ogrinfo, and a Python with geopandas, pyogrio and pyarrow.
"""

import gzip
import json
import os
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import geopandas  # type: ignore[import-untyped, import-not-found, unused-ignore]
import pandas  # type: ignore[import-untyped, import-not-found, unused-ignore]
import pyproj  # type: ignore[import-not-found, unused-ignore]
import shapely

Frame = Any
Check = tuple[str, Callable[[], None]]

CSV_OPTIONS = {"GEOMETRY": "AS_WKT", "CREATE_CSVT": "YES"}

# Each format's extension, with GDAL's driver and options for it. Debian's GDAL has no driver for Parquet.
FORMATS: dict[str, tuple[str, dict[str, str]]] = {
    "geojson": ("GeoJSON", {}),
    "geojson.gz": ("GeoJSON", {}),
    "csv": ("CSV", CSV_OPTIONS),
    "shp": ("ESRI Shapefile", {"ENCODING": "UTF-8"}),
    "shp.zip": ("ESRI Shapefile", {"ENCODING": "UTF-8"}),
    "fgb": ("FlatGeobuf", {"SPATIAL_INDEX": "NO"}),
    "gpkg": ("GPKG", {}),
    "parquet": ("", {}),
}

# Geographic, the web's, in feet, north first, polar, and the grids of some countries.
CODES = [4326, 4269, 3857, 2263, 3035, 3031, 2056, 27700, 28992, 25832]

# A system that has no code.
CUSTOM = "+proj=aea +lat_0=10 +lon_0=20 +lat_1=5 +lat_2=15 +x_0=1000 +y_0=0 +datum=WGS84 +units=m"

ROWS: list[dict[str, Any]] = [
    {"name": 'Müller, "Nord"; \'); --', "count": -7, "big": 2**53 + 1, "share": 0.1, "day": "2024-02-29"},
    {"name": "東京", "count": None, "big": -5, "share": None, "day": None},
    {"name": "nowhere", "count": 0, "big": 0, "share": -2.5, "day": "1969-12-31"},
]

GEOMETRIES = {
    "polygons": [
        "MULTIPOLYGON (((0 0,9 0,9 9,0 9,0 0),(1 1,1 2,2 1,1 1)),((10 10,11 10,10 11.5,10 10)))",
        "MULTIPOLYGON (((20 0,21 0,20 1,20 0)))",
        None,
    ],
    "lines": ["MULTILINESTRING ((0 0,1 1),(2 2,3 3))", "MULTILINESTRING ((5 5,6 6,5 7))", None],
    "points": ["POINT (1 2)", "POINT (-3.5 4)", None],
}


def run(*command: str) -> str:
    """The output of a command that must succeed."""
    done = subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)
    assert done.returncode == 0, f"{' '.join(command)}: {done.stderr}"
    return done.stdout


def convert(source: str, target: str, *options: str) -> str:
    run(PROGRAM, "convert", source, "-o", target, *options)
    return target


def sample(kind: str, system: str) -> str:
    """Writes the rows as GeoJSON, with these geometries in this system."""
    shapes = [text and json.loads(shapely.to_geojson(shapely.from_wkt(text))) for text in GEOMETRIES[kind]]
    features = [{"type": "Feature", "properties": row, "geometry": shape} for row, shape in zip(ROWS, shapes)]
    crs = {"type": "name", "properties": {"name": system}}
    Path("sample.geojson").write_text(json.dumps({"type": "FeatureCollection", "crs": crs, "features": features}))
    return "sample.geojson"


def for_gdal(path: str) -> str:
    return f"/vsigzip/{Path(path).resolve()}" if path.endswith(".gz") else path


def by_geopandas(path: str) -> Frame:
    return geopandas.read_parquet(path) if path.endswith(".parquet") else geopandas.read_file(for_gdal(path))


def assert_layer(frame: Frame, kind: str, system: str, count: int = len(ROWS)) -> None:
    """The frame has the sample's first rows, with their types, its geometries and its system."""
    assert len(frame) == count, f"{len(frame)} features"
    for row, text in zip(ROWS[:count], GEOMETRIES[kind]):
        found = frame[frame["name"] == row["name"]].iloc[0]
        for column, value in row.items():
            cell = None if pandas.isna(found[column]) else found[column]
            cell = cell and (str(cell)[:10] if column == "day" else cell)
            assert cell == value, f"{column} is {cell!r}, not {value!r}"
        assert found.geometry is None if text is None else found.geometry.equals(shapely.from_wkt(text)), found.geometry
    assert set(frame.columns) - {"WKT", "geometry"} == set(ROWS[0]), list(frame.columns)
    expected = pyproj.CRS(system)
    assert frame.crs is not None, "no coordinate system"
    if code := expected.to_epsg():
        assert frame.crs.to_epsg() == code or frame.crs.equals(expected, ignore_axis_order=True), frame.crs
    else:
        place = pyproj.Transformer.from_crs(frame.crs, expected, always_xy=True).transform(1e5, 2e5)
        assert shapely.Point(place).distance(shapely.Point(1e5, 2e5)) < 1e-3, frame.crs


def ours_to_peers(extension: str, kind: str, system: str) -> None:
    path = convert(sample(kind, system), f"ours.{extension}")
    assert_layer(by_geopandas(path), kind, system)
    if FORMATS[extension][0]:
        summary = run("ogrinfo", "-so", "-al", for_gdal(path))
        wanted = ["Feature Count: 3", "count: Integer ", "big: Integer64", "share: Real"]
        wanted += ["day: DateTime" if extension == "fgb" else "day: Date "]  # FlatGeobuf has one type for both.
        wanted += [f'\n    ID["EPSG",{system[5:]}]]'] if system.startswith("EPSG:") else []
        assert all(part in summary for part in wanted), summary


def by_peer(peer: str, extension: str, source: str) -> str:
    """Has a peer write the source in a format."""
    (driver, options), path = FORMATS[extension], f"theirs.{extension.removesuffix('.gz')}"
    if peer == "GDAL":
        run("ogr2ogr", "-f", driver, path, source, *(f for pair in options.items() for f in ("-lco", "=".join(pair))))
    elif driver:
        by_geopandas(source).to_file(path, driver=driver, layer_options=options)
    else:
        by_geopandas(source).to_parquet(path)
    if extension.endswith(".gz"):
        Path(f"{path}.gz").write_bytes(gzip.compress(Path(path).read_bytes()))
    return f"theirs.{extension}"


def peer_to_ours(peer: str, extension: str, kind: str, system: str) -> None:
    path = by_peer(peer, extension, sample(kind, system))
    if "geojson" in extension and not system.startswith("EPSG:"):
        return  # The peers write no system to GeoJSON that lacks a code.
    # GDAL 3.6 writes no feature without geometry to FlatGeobuf, and the sample's last is one.
    count = len(by_geopandas(path)) if (peer, extension) == ("GDAL", "fgb") else len(ROWS)
    assert_layer(by_geopandas(convert(path, "back.geojson")), kind, system, count)
    if system.startswith("EPSG:") and system != "EPSG:4326":
        assert Path(convert(path, "back.ewkt")).read_text().startswith(f"SRID={system[5:]};"), "no SRID"


def layers_of_a_zip() -> None:
    """GDAL puts two layers in one archive, and each is read by its name."""
    for kind in ("lines", "points"):
        options = ["-update"] if kind == "points" else ["-f", "ESRI Shapefile"]
        run("ogr2ogr", *options, "two.shp.zip", sample(kind, "EPSG:5070"), "-nln", kind, "-lco", "ENCODING=UTF-8")
    for kind in ("lines", "points"):
        assert_layer(by_geopandas(convert("two.shp.zip", "one.geojson", "--layer", kind)), kind, "EPSG:5070")


def checks(extensions: list[str]) -> Iterator[Check]:
    custom = pyproj.CRS(CUSTOM)
    for extension in extensions:
        cases = [(kind, "EPSG:5070") for kind in GEOMETRIES]
        cases += [("points", f"EPSG:{code}") for code in CODES]
        cases += [("points", custom.to_wkt(version)) for version in ("WKT1_ESRI", "WKT2_2019")]
        for kind, system in cases:
            name = f"{kind} in {system[:12]} as .{extension}"
            yield f"writing {name}", partial(ours_to_peers, extension, kind, system)
            for peer in ["GeoPandas", "GDAL"] if FORMATS[extension][0] and system == "EPSG:5070" else ["GeoPandas"]:
                yield f"reading {peer}'s {name}", partial(peer_to_ours, peer, extension, kind, system)
    yield "layers of a .zip", layers_of_a_zip


def main() -> int:
    warnings.simplefilter("ignore")
    passed = failed = 0
    for name, check in checks(sys.argv[2:] or list(FORMATS)):
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            try:
                check()
                passed += 1
            except Exception as error:  # noqa: BLE001 - a peer's refusal is a failure like any other
                failed += 1
                print(f"FAILED {name}: {type(error).__name__}: {error}")
            os.chdir(Path(folder).parent)
    print(f"{passed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    PROGRAM = str(Path(sys.argv[1]).resolve())
    sys.exit(main())
