"""What an import did, in words."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from fieldlog.formats.loading import Loaded
from fieldlog.formats.merge import Merge
from fieldlog.model.entry import ContestEntry
from fieldlog.model.qso import Qso
from fieldlog.model.text import counted
from fieldlog.scoring.check import describe
from fieldlog.store.edits import details_in_words
from fieldlog.store.log import Changes, Log

_MOST_LISTED = 10


@dataclass(frozen=True, slots=True)
class Incoming:
    loaded: Loaded  # with only the QSOs that belong in the log
    left_out: int


@dataclass(frozen=True, slots=True)
class Merged:
    path: Path
    incoming: Incoming
    merge: Merge
    changes: Changes
    details: list[str]  # of the entry, that it changed

    @property
    def outcome(self) -> str:
        pairs, filled = self.changes.qsos.values(), len(self.merge.filled)
        new = [after for before, after in pairs if after and not before]
        corrected = sum(bool(before and after and before != after) for before, after in pairs) - filled
        mending = self.merge.mending
        replaced, refused = len(mending.replaced), len(mending.spoilt) + len(mending.edited)
        in_place = sum(not old.fault for old, _ in mending.replaced)  # of another QSO, so no more than before
        deleted = sum(bool(before and not after) for before, after in pairs) - replaced
        conflicts = sum(bool(after and after.conflict) for _, after in pairs)
        unread, held = (
            sum(bool(qso.fault) for qso in new),
            len(self.incoming.loaded.qsos) - len(new) - corrected - refused,
        )
        details = details_in_words(self.details)
        parts = (
            f"added {counted(len(new) - unread - in_place, 'QSO')}",
            f"kept {counted(unread, 'unreadable line')}" if unread else "",
            f"replaced {counted(replaced, 'earlier line')} that it mends" if replaced else "",
            f"left out {refused:,} for the log's own" if refused else "",
            f"corrected {corrected:,}" if corrected > 0 else "",
            f"deleted {deleted:,}" if deleted else "",
            f"{held:,} already in the log" if held > 0 else "",
            f"filled gaps in {filled:,}" if filled else "",
            f"{conflicts:,} edited in both, which `check` lists" if conflicts else "",
            f"took its {details}" if details else "",
            f"left out {left_out:,} from other years" if (left_out := self.incoming.left_out) else "",
        )
        return f"{self.path}: {'; '.join(filter(None, parts))}."

    @property
    def particulars(self) -> Iterator[str]:
        """Of what the file and the log disagree on."""
        mending, overruled = self.merge.mending, self.merge.overruled
        for pairs, sentence in (
            (mending.replaced, "{line} replaces {old}, with {new}."),
            (mending.spoilt, "{line} is faulty, so the log keeps {old}."),
            (mending.edited, "{line} has changed, but you have edited {old}, and that stands."),
            (mending.twins, "{line} was added, though it may be a correction of {old}."),
        ):
            for old, new in pairs[:_MOST_LISTED]:
                yield sentence.format(line=new.origin, old=_as_logged(old), new=_as_logged(new))
            if more := len(pairs[_MOST_LISTED:]):
                yield f"And {more:,} more like that."
        if mending.missing:
            gone = f"{self.path} no longer has {counted(len(mending.missing), 'QSO')} that it had"
            yield f"{gone}, and none was taken out. The first: {_as_logged(mending.missing[0])}."
        if overruled:
            how = f"marks {counted(len(overruled), 'QSO')} as unclaimed, relayed or by another satellite"
            yield f"{self.path} {how}, but the log's own stand. The first: {describe(overruled[0])}."


def undoing_outcome(files: str, log: Log, changes: Changes, details: list[str]) -> str:
    """`log` is as the undoing has left it."""
    pairs = changes.qsos.values()
    edited = sum(bool(log.current(key)) and all(x.is_edit for x in log.in_force(key)) for key in changes.qsos)
    restored = sum(bool(after and after != was) for was, after in pairs)
    parts = (
        f"took out {counted(sum(bool(was and not after) for was, after in pairs), 'QSO')}",
        f"put {restored:,} back as before" if restored else "",
        f"kept {edited:,} that you have edited" if edited else "",
        f"put back the entry's {details_in_words(details)}" if details else "",
    )
    return f"Undid the import of {files}: {'; '.join(filter(None, parts))}."


def _as_logged(qso: Qso) -> str:
    return f"{describe(replace(qso, origin=''))} {qso.received.location}".strip()


def with_values(details: list[str], entry: ContestEntry) -> str:
    values = ((name, getattr(entry, name)) for name in details)
    return ", ".join(
        details_in_words([name]) + (f" to {value}" if isinstance(value, str) else "")
        for name, value in values
    )
