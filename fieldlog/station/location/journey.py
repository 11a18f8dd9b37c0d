"""What the car's moving leaves behind: the announcement of a crossing, and the track."""

from datetime import datetime, timedelta

from fieldlog.geo.earth import distance_m
from fieldlog.geo.whereabouts import Whereabouts
from fieldlog.model.fix import TrackPoint
from fieldlog.scoring.places import Places
from fieldlog.station.location.sent_location import SentLocation
from fieldlog.station.notices import Notices
from fieldlog.store.log import Log

_TRACK_STEP_M, _TRACK_STEP = 200, timedelta(minutes=2)


def announce_crossing(notices: Notices, places: Places, location: SentLocation, was: str) -> None:
    code, name = location.code, location.name_of(location.code)
    spoken = places.spoken(code)
    now_in = f"{'NOW IN' if was else 'You are in'} {code} {name}".rstrip()
    undo = f" Ctrl+B goes back to {was}." if was else ""
    if was in places.counties and code not in places.counties:
        notices.announce(f"LEFT {places.state_name.upper()}: now sending {code}.{undo}", spoken, "warn")
    else:
        notices.announce(f"{now_in}.{undo}", spoken)


def extend_track(log: Log, whereabouts: Whereabouts, now: datetime) -> None:
    fix, now = whereabouts.fix, now.replace(microsecond=0)
    last = log.track[-1] if log.track else None
    far = last and distance_m(last.lat, last.lon, fix.lat, fix.lon) > _TRACK_STEP_M
    # A fix in another county than the settled one may be a wild one.
    if whereabouts.agreed and (not last or far or abs(now - last.time) > _TRACK_STEP):
        log.add_track_point(TrackPoint(now, fix.lat, fix.lon))
