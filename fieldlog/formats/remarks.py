"""What was assumed or passed over in reading a file. Each kind is said once, with a count."""

from collections import Counter
from collections.abc import Iterable

from fieldlog.formats.raw import RawQso, Remark
from fieldlog.model.text import counted, one_line


class Remarks:
    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()
        self._first: dict[str, str] = {}

    def add(self, line: RawQso, remarks: Iterable[Remark]) -> None:
        for text, value in dict(remarks).items():
            self._counts[text] += 1
            self._first.setdefault(text, line.place + (f": {one_line(value)[:60]}" if value else ""))

    def sentences(self, file: str) -> list[str]:
        return [
            f"{file}: {text}. {counted(count, 'QSO')}, {'first ' if count > 1 else ''}at {self._first[text]}."
            for text, count in self._counts.items()
        ]
