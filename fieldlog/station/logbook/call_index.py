"""The log's QSOs, by the station worked."""

from bisect import insort
from collections import defaultdict
from collections.abc import Iterable
from operator import attrgetter

from fieldlog.model.callsign import split_call
from fieldlog.model.qso import Qso

_TIME = attrgetter("time")


class CallIndex:
    def __init__(self, qsos: Iterable[Qso]) -> None:
        self.calls = "\n"  # each between newlines, which makes a search for part of one quick
        self._qsos: dict[str, list[Qso]] = defaultdict(list)
        for qso in qsos:
            self._qsos[split_call(qso.call).home].append(qso)
        for each in self._qsos.values():
            each.sort(key=_TIME)
        self._list_calls()

    def qsos_with(self, home_call: str) -> list[Qso]:
        """In order of time, however it was signed."""
        return self._qsos.get(home_call, [])

    def update(self, changes: Iterable[tuple[Qso | None, Qso | None]]) -> None:
        """Each QSO as it was, and as it is."""
        any_gone = False
        for old, new in changes:
            if old:
                self._qsos[split_call(old.call).home].remove(old)
                any_gone = True
            if new:
                earlier = self._qsos[split_call(new.call).home]
                self.calls += "" if earlier else f"{new.call}\n"
                insort(earlier, new, key=_TIME)
        if any_gone:
            self._list_calls()

    def _list_calls(self) -> None:
        self.calls = "\n".join(["", *(each[-1].call for each in self._qsos.values() if each), ""])
