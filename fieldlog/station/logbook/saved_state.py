"""When the station's state is written. Each write wears the memory card."""

from collections.abc import Callable

from fieldlog.model.qso import Qso
from fieldlog.station.logbook import left_off
from fieldlog.store.file import State
from fieldlog.store.saver import Saver

_DIAL_SAVE_SECONDS = 5


class SavedState:
    def __init__(self, saver: Saver, steady: Callable[[], float], saves: int) -> None:
        self._saver, self._steady, self._saves = saver, steady, saves
        self._last: State = {}
        self._saved_at = 0.0

    def save(self, state: State, at_once: bool) -> None:
        """A turning dial alone is saved only now and then."""
        saved, now = self._last | {"qsos": state["qsos"]}, self._steady()
        if state == saved:
            return
        only_the_dial = saved | {"radio": saved.get("radio", {}) | {"hz": state["radio"]["hz"]}} == state
        if at_once or not only_the_dial or now - self._saved_at > _DIAL_SAVE_SECONDS:
            self._put(state)
            self._saved_at = now
            self._saver.wake()

    def save_with(self, qso: Qso, state: State) -> None:
        """In the QSO's own write, and only if a restart could not work it out from the QSO."""
        if left_off.after(qso, self._last) | {"qsos": state["qsos"]} != state:
            self._put(state)

    def outdate(self) -> None:
        """The next save is made even if only the count of QSOs has changed."""
        self._last = {}

    def _put(self, state: State) -> None:
        """The count tells which of several copies is the newest."""
        self._last, self._saves = state, self._saves + 1
        self._saver.state = state | {"saves": self._saves}
