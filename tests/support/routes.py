"""Route files, laid out as planners write them. Points are latitude and longitude."""

import json
from pathlib import Path

DEGREE_M = 111_195  # of latitude, on a sphere of 6,371 km


def northward(south, north, lon=-104.6):
    """A point every 0.01 degrees. At this longitude Pueblo becomes El Paso at 38.52, and DM78 DM79 at 39."""
    step = 1 if north > south else -1
    return [(n / 100, lon) for n in range(round(south * 100), round(north * 100) + step, step)]


def saved(content, name="route"):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return Path(name)


def coordinates(points):
    return "<coordinates>\n" + "".join(f"  {lon},{lat},0\n" for lat, lon in points) + "</coordinates>"


def layer(name, points):
    """My Maps gives directions as a folder with a line, and a point for each stop."""
    stops = (
        f"<Placemark><name>Stop</name><Point>{coordinates([point])}</Point></Placemark>\n"
        for point in (points[0], points[-1])
    )
    return (
        f"<Folder><name>Layer</name><Placemark><name>{name}</name>\n"
        "<description><![CDATA[<b>Cañon</b> & <gpx> a[1]]]></description>\n"
        f"<LineString><tessellate>1</tessellate>{coordinates(points)}</LineString></Placemark>\n"
        f"{''.join(stops)}</Folder>\n"
    )


def kml(*content):
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2">\n'
        f"<Document><name>Map</name>\n{''.join(content)}</Document></kml>\n"
    )


def lon_lat(points):
    return [[lon, lat] for lat, lon in points]


def feature(kind, positions, **properties):
    return {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": positions}}


def geojson(*features):
    return json.dumps({"type": "FeatureCollection", "features": features}, indent=1, ensure_ascii=False)


def stamp(second):
    return f"2026-09-{12 + second // 86400}T{second // 3600 % 24:02}:{second // 60 % 60:02}:{second % 60:02}Z"


def recording(*segments):
    """Each is its points, and their times in seconds."""

    def segment(points, seconds):
        return "".join(
            f'<trkpt lat="{lat}" lon="{lon}"><time>{stamp(second)}</time></trkpt>\n'
            for (lat, lon), second in zip(points, seconds, strict=False)
        )

    return "<gpx><trk>" + "".join(f"<trkseg>{segment(*each)}</trkseg>" for each in segments) + "</trk></gpx>"
