"""Taking back a step that this position made, and nothing that another has done since."""

from dataclasses import dataclass

from fieldlog.model.qso import Qso
from fieldlog.store.edits import reverted
from fieldlog.store.log import Changes, Log


@dataclass(frozen=True, slots=True)
class Step:
    done: str
    changes: Changes
    is_import: bool = False
    keeps_additions: bool = False  # they are another copy's, and deleting them here would delete them there

    @property
    def undone(self) -> str:
        added = self.keeps_additions and any(new and not old for old, new in self.changes.qsos.values())
        but = " The QSOs that it added stay, since it is a copy of this log." if added else ""
        return f"Undone: {self.done[0].lower()}{self.done[1:]}.{but}"

    def opposite(self, log: Log) -> tuple[list[Qso], list[Qso]]:
        """What to put, and what to delete."""
        put, delete = [], []
        for key, (before, after) in self.changes.qsos.items():
            current = log.current(key)
            if before and after and current:
                put.append(reverted(current, before, after))
            elif before and not (after or current):
                put.append(before)
            elif after and current and not self.keeps_additions:
                delete.append(current)
        return put, delete
