#!/usr/bin/env bash
# Checks that GDAL and shapely read what the program writes, and that it reads what they write.
#
# Usage: interop.sh PROGRAM. Needs ogr2ogr, ogrinfo and a python3 with shapely.
set -euo pipefail
program=$(realpath "$1")
cd "$(mktemp -d)"
trap 'rm -rf "$PWD"' EXIT
passed=0 failed=0

# check NAME EXPECTED COMMAND...: the command must succeed and print EXPECTED.
check() {
  local found
  if found=$("${@:3}" 2> errors) && [[ $found == "$2" ]]; then
    passed=$((passed + 1))
  else
    failed=$((failed + 1))
    printf 'FAILED %s\n  expected: %s\n  found:    %s\n%s\n' "$1" "$2" "$found" "$(cat errors)"
  fi
}

# A square with a hole, an island with a pond in that hole, and a rectangle across them.
cat > zones.geojson <<'END'
{"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::25833"}},"features":[
{"type":"Feature","properties":{"name":"Müllerstraße, \"Nord\"","count":3,"share":0.25},"geometry":{"type":"MultiPolygon",
 "coordinates":[[[[0,0],[10,0],[10,10],[0,10],[0,0]],[[2,2],[2,8],[8,8],[8,2],[2,2]]],
                [[[3,3],[7,3],[7,7],[3,7],[3,3]],[[4,4],[4,6],[6,6],[6,4],[4,4]]]]}},
{"type":"Feature","properties":{"name":"Süd","count":-7,"share":1.5},"geometry":{"type":"MultiPolygon",
 "coordinates":[[[[5,-1],[12.5,-1],[12.5,5],[5,5],[5,-1]]]]}}]}
END
echo 'LINESTRING (-1 1, 11 1)' > road.wkt
echo 'POLYGON ((20 20, 21 20, 21 21, 20 20))' > far.wkt

# The area of each set of sources, with their names.
faces() {
  "$program" faces "$@" --to geojson | python3 -c '
import json, sys, collections, shapely.geometry
areas = collections.Counter()
for face in json.load(sys.stdin)["features"]:
    names = "+".join(sorted(source["name"] for source in face["properties"]["source_properties"]))
    areas[names] += shapely.geometry.shape(face["geometry"]).area
print(sorted(areas.items()))'
}
expected="[('Müllerstraße, \"Nord\"', 57.0), ('Müllerstraße, \"Nord\"+Süd', 19.0), ('Süd', 26.0)]"
check 'the sample itself' "$expected" faces zones.geojson

# from_gdal FILE OPTION...: converts the sample, and reads it back.
from_gdal() {
  ogr2ogr "$1" zones.geojson "${@:2}"
  check "reading $*" "$expected" faces "$1"
}
from_gdal a.geojson
from_gdal z.geojson -dim XYZ
from_gdal a.geojsonl -f GeoJSONSeq -a_srs EPSG:4326
from_gdal a.geojsons -f GeoJSONSeq -a_srs EPSG:4326 -lco RS=YES
from_gdal comma.csv -lco GEOMETRY=AS_WKT
from_gdal semicolon.csv -lco GEOMETRY=AS_WKT -lco SEPARATOR=SEMICOLON -lco WRITE_BOM=YES -lco LINEFORMAT=CRLF
from_gdal tab.csv -lco GEOMETRY=AS_WKT -lco SEPARATOR=TAB -dim XYZM
from_gdal latin.shp
from_gdal utf8.shp -lco ENCODING=UTF-8
from_gdal z.shp -dim XYZM -lco ENCODING=CP1252
from_gdal indexed.fgb
from_gdal plain.fgb -lco SPATIAL_INDEX=NO -dim XYZ
from_gdal mixed.fgb -nlt GEOMETRY

finds() { "${@:2}" | grep -o -m 1 -F -- "$1"; }
for file in utf8.shp plain.fgb; do
  values='"count":-7,"share":1.5'
  check "numbers of $file" "$values" finds "$values" "$program" faces $file --to geojson
  "$program" union $file -o crs.geojson
  check "system of $file" 'UTM zone 33N' finds 'UTM zone 33N' ogrinfo -so -al crs.geojson
done
printf 'WKT,id\n"%s",1\n' "$(cat road.wkt)" > road.csv
for file in road.shp road.fgb; do
  ogr2ogr $file road.csv -nlt LINESTRING
  check "lines of $file" 'MULTILINESTRING ((0 1,11 1))' "$program" clip-lines $file zones.geojson --to wkt
done

# What shapely writes: each flavour of WKB, and WKT with a Z.
python3 -c '
import shapely
shape = shapely.set_srid(shapely.force_3d(shapely.box(0, 0, 2, 1), 5), 4326)
open("shape.wkt", "w").write(shape.wkt)
open("iso.wkb", "wb").write(shapely.to_wkb(shape, flavor="iso"))
open("big.wkb", "wb").write(shapely.to_wkb(shape, byte_order=0, include_srid=True))
open("shape.hex", "w").write(shapely.to_wkb(shape, hex=True, include_srid=True))
open("shape.json", "w").write(shapely.to_geojson(shape, indent=2))'
for file in shape.wkt iso.wkb big.wkb shape.hex shape.json; do
  check "reading $file" 'MULTIPOLYGON (((0 0,2 0,2 1,0 1,0 0)))' "$program" union $file --to wkt
done

# by_shapely FORMAT ARGUMENT...: the area, the length of lines, and whether all is valid.
by_shapely() {
  "$program" "${@:2}" --to "$1" | python3 -c '
import sys, shapely
data, form = sys.stdin.buffer.read(), sys.argv[1]
if form in ("wkt", "ewkb"):
    shapes = (shapely.from_wkt if form == "wkt" else shapely.from_wkb)(data.decode().splitlines())
else:
    shapes = [shapely.from_wkb(data) if form == "wkb" else shapely.from_geojson(data)]
area = sum(shape.area for shape in shapes)
print(area or sum(shape.length for shape in shapes), shapely.is_valid(shapes).all())' "$1"
}
for format in wkt geojson wkb ewkb; do
  check "$format of a region" '102.0 True' by_shapely $format union zones.geojson
  check "$format of faces" '102.0 True' by_shapely $format faces zones.geojson
  check "$format of lines" '11.0 True' by_shapely $format clip-lines road.wkt zones.geojson
  check "$format of nothing" '0.0 True' by_shapely $format intersection zones.geojson far.wkt
done

# by_gdal ARGUMENT...: the area of the GeoJSON.
by_gdal() {
  "$program" "$@" -o result.geojson
  ogrinfo -q result.geojson -sql 'SELECT SUM(OGR_GEOM_AREA) FROM result' | sed -n 's/.* = //p'
}
check 'GDAL on a region' 102 by_gdal union zones.geojson
check 'GDAL on faces' 102 by_gdal faces zones.geojson --neighbours --provenance
check 'GDAL on the sources' 'sources: IntegerList' finds 'sources: IntegerList' ogrinfo -so -al result.geojson
"$program" intersection zones.geojson far.wkt -o empty.geojson
check 'GDAL on nothing' 'Feature Count: 0' finds 'Feature Count: 0' ogrinfo -so -al empty.geojson

echo "$passed passed, $failed failed"
[[ $failed == 0 ]]
