"""The packed form of one state's county outlines.

An xz-compressed JSON object: `source`, and `counties` from FIPS code to polygons. A polygon is its outer ring
and then its holes; a ring is longitude and latitude steps in millionths of a degree.
"""

import json
import lzma
from collections.abc import Mapping

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

Shape = BaseGeometry
_SCALE = 1_000_000


def pack(outlines: Mapping[str, Shape], source: str, effort: int = 6) -> bytes:
    counties = {
        fips: [[_steps(ring) for ring in shapely.get_rings(part)] for part in shapely.get_parts(outline)]
        for fips, outline in sorted(outlines.items())
    }
    text = json.dumps({"source": source, "counties": counties}, separators=(",", ":"))
    return lzma.compress(text.encode(), preset=effort)


def unpack(packed: bytes) -> dict[str, Shape]:
    counties = json.loads(lzma.decompress(packed))["counties"]
    return {fips: shapely.MultiPolygon([_polygon(p) for p in parts]) for fips, parts in counties.items()}


def _steps(ring: Shape) -> list[int]:
    points = np.rint(shapely.get_coordinates(ring) * _SCALE).astype(np.int64)
    steps: list[int] = np.diff(points, axis=0, prepend=[[0, 0]]).ravel().tolist()
    return steps


def _polygon(rings: list[list[int]]) -> shapely.Polygon:
    outer, *holes = (np.array(ring).reshape(-1, 2).cumsum(axis=0) / _SCALE for ring in rings)
    return shapely.Polygon(outer, holes)
