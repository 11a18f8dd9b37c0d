"""Which of a log's records have been undone. Of all that is said about one, the latest counts."""

from collections.abc import Iterable, Iterator
from itertools import islice

from fieldlog.store.records import EntryRecord, QsoRecord, Record, RulesRecord, SerialRecord, UndoRecord

Name = tuple[str, str]  # a QSO's id, if it has one, and the record's checksum
_NAMED_TOGETHER = 1000


def name_of(record: Record) -> Name:
    return record.qso.id if isinstance(record, QsoRecord) else "", record.crc


def names_in(record: UndoRecord) -> list[Name]:
    return [(key, checksum) for key, checksums in record.of.items() for checksum in checksums]


def in_batches(names: Iterable[Name]) -> Iterator[dict[str, list[str]]]:
    """As undo records hold them."""
    remaining = iter(names)
    while some := list(islice(remaining, _NAMED_TOGETHER)):
        batch: dict[str, list[str]] = {}
        for key, checksum in some:
            batch.setdefault(key, []).append(checksum)
        yield batch


def opposite_of(records: Iterable[Record | None]) -> dict[Name, bool]:
    """What takes those back: whether each record that they touched is to count."""
    brought, ruled_on = dict[Name, bool](), dict[Name, bool]()
    for record in records:
        if isinstance(record, UndoRecord):
            ruled_on |= dict.fromkeys(names_in(record), not record.restores)
        elif isinstance(record, QsoRecord | EntryRecord | RulesRecord | SerialRecord):
            brought[name_of(record)] = False
    return ruled_on | brought


class Undone:
    def __init__(self) -> None:
        self.records: list[UndoRecord] = []
        self._latest: dict[Name, UndoRecord] = {}
        self.last_line: dict[str, int] = {}  # by QSO, of the last undo record that came here

    def __contains__(self, name: Name) -> bool:
        return name in self._latest and not self._latest[name].restores

    def __bool__(self) -> bool:
        return bool(self._latest)

    @property
    def with_imports(self) -> dict[Name, UndoRecord]:
        """Those whose last word is the undoing of an import."""
        return {name: record for name, record in self._latest.items() if record.of_import}

    def take(self, record: UndoRecord) -> None:
        self.records.append(record)
        self.last_line |= dict.fromkeys(record.of, record.line)
        for name in names_in(record):
            if name not in self._latest or self._latest[name].order < record.order:
                self._latest[name] = record
