"""County outlines from a shapefile, its zip, or GeoJSON."""

import json
import shutil
import struct
import tempfile
import warnings
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import shapefile
from shapely.errors import ShapelyError
from shapely.geometry import shape

from fieldlog.formats.packed import ZIP_MARK, unzipped
from fieldlog.geo.shapes import Shape
from fieldlog.model.errors import FieldlogError, reason
from fieldlog.model.text import decode

MAX_SHAPEFILE_BYTES = 500_000_000
MAX_GEOJSON_BYTES = 100_000_000  # it has to be parsed whole, at about ten times its size
_PARTS = (".shp", ".shx", ".dbf")
_DAMAGE = (
    *(ValueError, KeyError, TypeError, AttributeError, IndexError, RecursionError, EOFError, RuntimeError),
    *(struct.error, zlib.error, zipfile.BadZipFile, shapefile.ShapefileException, ShapelyError),
)


def read_boundaries(path: Path) -> Iterator[tuple[str, Shape]]:
    """Each county's FIPS code and outline."""
    try:
        with path.open("rb") as file:
            start = file.read(4)
        if start == ZIP_MARK:
            yield from _zipped(path)
        elif start == struct.pack(">i", 9994):
            yield from _shapefile(path, path)
        else:
            yield from _geojson(path)
    except OSError as error:
        raise FieldlogError(f"Cannot read {path}: {reason(error)}.") from error
    except _DAMAGE as error:
        raise FieldlogError(
            f"{path} is not a whole shapefile, county zip or GeoJSON file; get it again."
        ) from error


def _check_size(path: Path, size: int) -> None:
    if size > MAX_SHAPEFILE_BYTES:
        raise FieldlogError(
            f"{path} holds over the limit of {MAX_SHAPEFILE_BYTES // 10**6} MB of boundaries."
        )


def _zipped(path: Path) -> Iterator[tuple[str, Shape]]:
    with zipfile.ZipFile(path) as archive, tempfile.TemporaryDirectory() as folder:
        members = [
            m
            for m in archive.infolist()
            if m.filename[-4:].lower() in _PARTS and "__MACOSX" not in m.filename
        ]
        _check_size(path, sum(member.file_size for member in members))
        if sum(member.filename.lower().endswith(".shp") for member in members) != 1:
            raise FieldlogError(f"{path} should hold exactly one shapefile; get the TIGER/Line county zip.")
        for member in members:
            # Under a name of our own, whatever the archive calls it.
            with (
                archive.open(member) as packed,
                Path(folder, f"c{member.filename[-4:].lower()}").open("wb") as out,
            ):
                shutil.copyfileobj(packed, out)
        yield from _shapefile(Path(folder, "c.shp"), path)


def _shapefile(shp: Path, named: Path) -> Iterator[tuple[str, Shape]]:
    _check_size(named, shp.stat().st_size)
    if not any(shp.with_suffix(suffix).exists() for suffix in (".dbf", ".DBF")):
        raise FieldlogError(f"{named} needs its .dbf file beside it, which names the counties.")
    with warnings.catch_warnings(), shapefile.Reader(str(shp), encoding="latin-1") as reader:
        warnings.simplefilter("ignore")
        for item in reader.iterShapeRecords():
            if item.record and item.shape and item.shape.points:
                yield _fips(named, item.record.as_dict()), shape(item.shape.__geo_interface__)


def _geojson(path: Path) -> Iterator[tuple[str, Shape]]:
    document = json.loads(decode(unzipped(path, MAX_GEOJSON_BYTES)))
    for feature in document.get("features") or [document]:
        if feature["geometry"]:
            properties = {"ID": feature.get("id"), **(feature.get("properties") or {})}
            yield _fips(path, properties), shape(feature["geometry"])


def _fips(path: Path, properties: Mapping[str, Any]) -> str:
    named = {key.upper().rstrip("0123456789"): str(value).strip() for key, value in properties.items()}
    state, county = (named.get(f"{unit}FP") or named.get(unit, "") for unit in ("STATE", "COUNTY"))
    if state.isdigit() and county.isdigit() and len(county) <= 3 and len(named.get("GEOID", "")) <= 5:
        return state.zfill(2) + county.zfill(3)
    for key in ("GEOID", "FIPS", "COUNTY_FIPS", "GEO_ID", "ID"):
        value = named.get(key, "").rpartition("US")[2]
        if value.isdigit() and len(value) in (4, 5):
            return value.zfill(5)
    raise FieldlogError(
        f"{path} gives no five-digit county GEOID or FIPS code; get the TIGER/Line county file."
    )
