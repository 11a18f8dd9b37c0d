"""A log in memory: its records, and what they add up to."""

import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from datetime import datetime

from fieldlog.model.entry import ContestEntry
from fieldlog.model.fix import TrackPoint
from fieldlog.model.qso import Qso, new_id
from fieldlog.scoring.catalog import rules_of_log
from fieldlog.scoring.rules import Rules
from fieldlog.store.records import Record, entry_from, qso_from, qso_values, to_line

_PARSED_TOGETHER = 100  # quicker than one at a time, yet too brief to keep another thread waiting


@dataclass(slots=True)
class Revision:
    qso: Qso
    number: int
    at: str  # when the change was made
    deleted: bool
    line: int  # its place in Log.lines


class Log:
    def __init__(self, lines: Iterable[str] = ()) -> None:
        self.lines: list[str] = []
        self.id = ""
        self.entry = ContestEntry(contest="", call="")
        self.rule_texts: dict[str, str] = {}
        self.history: dict[str, list[Revision]] = {}
        self.track: list[TrackPoint] = []
        self._entry_number = 0
        self.extend(lines)

    @classmethod
    def begin(cls, entry: ContestEntry, rule_text: str) -> "Log":
        log = cls([to_line("log", id=new_id()), to_line("rules", contest=entry.contest, text=rule_text)])
        log.set_entry(entry)
        return log

    @property
    def qsos(self) -> list[Qso]:
        """As they stand now, in the order they were first logged."""
        return [revisions[-1].qso for revisions in self.history.values() if not revisions[-1].deleted]

    def rules(self) -> Rules:
        return rules_of_log(self.entry.contest, self.rule_texts.get(self.entry.contest, ""))

    def current(self, qso_id: str) -> Qso | None:
        last = self.history[qso_id][-1] if qso_id in self.history else None
        return last.qso if last and not last.deleted else None

    def change(self, at: datetime, put: Iterable[Qso] = (), delete: Iterable[Qso] = ()) -> None:
        """Add, replace and delete QSOs as one step: the file gets all of it or none."""
        self.extend(
            to_line(
                "qso",
                revision=self.history[qso.id][-1].number + 1 if qso.id in self.history else 1,
                at=at.isoformat(timespec="seconds"),
                **({"deleted": True} if deleted else {}),
                qso=qso_values(qso),
            )
            for deleted, qsos in ((False, put), (True, delete))
            for qso in qsos
        )

    def set_entry(self, entry: ContestEntry) -> None:
        self.extend([to_line("entry", revision=self._entry_number + 1, entry=asdict(entry))])

    def add_track_point(self, point: TrackPoint) -> None:
        self.extend([to_line("track", time=point.time, lat=round(point.lat, 6), lon=round(point.lon, 6))])

    def extend(self, lines: Iterable[str]) -> None:
        new = list(lines)
        for start in range(0, len(new), _PARSED_TOGETHER):
            records = json.loads(f"[{','.join(new[start : start + _PARSED_TOGETHER])}]")
            for place, record in enumerate(records, len(self.lines) + start):
                self._apply(record, place)
        # Other threads read this list to save it, so it grows in a single step.
        self.lines.extend(new)

    def _apply(self, record: Record, place: int) -> None:
        match record["record"]:
            case "qso":
                qso = qso_from(record["qso"])
                revisions = self.history.setdefault(qso.id, [])
                revisions.append(Revision(qso, record["revision"], record["at"], "deleted" in record, place))
                if len(revisions) > 1:  # a mirror can bring an old revision late
                    revisions.sort(key=lambda revision: (revision.number, revision.at))
            case "track":
                self.track.append(
                    TrackPoint(datetime.fromisoformat(record["time"]), record["lat"], record["lon"])
                )
            case "entry" if record["revision"] >= self._entry_number:
                self.entry, self._entry_number = entry_from(record["entry"]), record["revision"]
            case "rules":
                self.rule_texts[record["contest"]] = record["text"]
            case "log":
                self.id = self.id or record["id"]
