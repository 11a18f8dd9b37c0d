"""What to tell the operator about changes that the log's own file has not taken."""

from fieldlog.model.text import counted
from fieldlog.scoring.check import describe
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.store.file import DAMAGED
from fieldlog.store.records import is_change


def where_new_qsos_go(logbook: LiveLog) -> str:
    working = logbook.copies.working
    if logbook.copies.mirror in working:
        return "on the mirror"
    return f"copied to {working[0].path.parent}" if working else "in memory only"


def before_leaving(logbook: LiveLog) -> str:
    """Nothing, if all is saved."""
    if not (count := logbook.unsaved_changes()):
        return "This log's QSOs are saved, but the disk has failed." if logbook.saver.trouble else ""
    changes, trouble = counted(count, "change"), logbook.saver.trouble
    if not (trouble or logbook.saver.slow):
        return f"Still saving {changes}."
    copy = next(iter(logbook.copies.holding(len(logbook.log.lines))), None) or next(
        iter(logbook.copies.working), None
    )
    kept = f"There is a copy in {copy.path.parent}." if copy and copy.done else "There is no other copy."
    return f"{changes} NOT SAVED: {trouble or 'the disk is slow'}. {kept}"


def after_closing(logbook: LiveLog) -> list[str]:
    if not logbook.unsaved_changes():
        return []
    log, copies = logbook.log, logbook.copies
    lost = f"{logbook.path} lacks its last changes: {logbook.saver.problem or 'the disk did not answer'}."
    last = max(at for at, line in enumerate(log.lines, 1) if is_change(line))
    if holding := copies.holding(last):
        own = [copy for copy in holding if copy is not copies.mirror]
        how = "when the log is next run" if own else "when the log is next run with that mirror"
        how = "with `fieldlog recover`" if logbook.saver.problem == DAMAGED else how
        return [lost, f"They are in {(own or holding)[0].path}, and come back {how}."]
    rows = []
    for key, revisions in log.history.items():
        if log.last_line_about(key) >= logbook.saver.done:
            qso, is_new = log.current(key) or revisions[-1].qso, revisions[0].line >= logbook.saver.done
            sent, received = (" ".join(map(x.get, logbook.rules.exchange)) for x in (qso.sent, qso.received))
            what = "Deleted" if not log.current(key) else "New" if is_new else "Edited"
            rows.append(f"{what}: {describe(qso)} {received}; sent {sent}")
    return [
        lost,
        "No disk will take them. Write these down:",
        *(rows or ["The entry's details or the serial number were changed."]),
    ]
