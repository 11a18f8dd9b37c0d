"""The states that the diagnostic file follows, each noted when it changes."""

from fieldlog.station.station import Station


def survey(station: Station) -> None:
    note, equipment, location = station.diagnostics.note_change, station.equipment, station.location
    gps, rig, keyer, mirror = equipment.gps, equipment.rig, equipment.keyer, station.book.copies.mirror
    if gps:
        note("gps", gps.problem or ("live" if gps.live else "stale" if gps.fix else "no fix"))
    if rig:
        note("rig", rig.problem or ("live" if rig.live else "stale"))
    if keyer:
        note("keyer", keyer.cw_problem or "ready")
    if equipment.wsjtx:
        note("wsjtx", equipment.wsjtx.problem or "listening")
    for name, copy in (("disk", station.book.saver), ("mirror", mirror)):
        if copy:
            note(name, copy.trouble or ("slow" if copy.slow else "ok"))
    if copies := [str(copy.path) for copy in station.book.copies.emergency if copy.done]:
        note("copies", ", ".join(copies))
    note("band", f"{station.radio.band or 'none'} {station.radio.mode}")
    source = "by hand" if location.by_hand else "from the GPS" if location.gps_code else "held"
    place = " at {:.4f}, {:.4f}".format(*location.point) if location.point else ""
    note("location", f"{location.code or 'none'} {source}", place)
