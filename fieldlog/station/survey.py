"""The states that the diagnostic file follows, each noted when it changes."""

from fieldlog.network.sharing.node import NodeView
from fieldlog.station.diagnostics import Diagnostics
from fieldlog.station.equipment import Equipment
from fieldlog.station.logbook.context import QsoContext
from fieldlog.store.copies import Copies


def survey(
    diagnostics: Diagnostics, equipment: Equipment, copies: Copies, context: QsoContext, sharing: NodeView
) -> None:
    note, location = diagnostics.note_change, context.location
    gps, mirror = equipment.gps, copies.mirror
    if gps:
        note("gps", gps.problem or ("live" if gps.live else "stale" if gps.fix else "no fix"))
    for radio in equipment.radios:
        whose = f" {radio.title}" if len(equipment.radios) > 1 else ""
        if rig := radio.rig:
            note(f"rig{whose}", rig.problem or ("live" if rig.live else "stale"))
        if radio.keyer:
            note(f"keyer{whose}", radio.keyer.cw_problem or "ready")
    if equipment.rotator:
        note("rotator", equipment.rotator.problem or "live")
    if equipment.wsjtx:
        note("wsjtx", equipment.wsjtx.problem or equipment.wsjtx.heard or "listening")
    for name, copy in (("disk", copies.saver), ("mirror", mirror)):
        if copy:
            note(name, copy.trouble or ("slow" if copy.slow else "ok"))
    if written := [str(copy.path) for copy in copies.emergency if copy.done]:
        note("copies", ", ".join(written))
    if sharing != NodeView():
        peers = ", ".join(f"{peer.presence.name} {peer.standing}" for peer in sharing.peers)
        note("sharing", sharing.problem or peers or "alone")
    note("band", f"{context.radio.band or 'none'} {context.radio.mode} {context.radio.tuning.radio}".rstrip())
    source = "by hand" if location.by_hand else "from the GPS" if location.gps_code else "held"
    place = " at {:.4f}, {:.4f}".format(*location.point) if location.point else ""
    note("location", f"{location.code or 'none'} {source}", place)
