"""When each of N1MM+'s packets goes out, while broadcasts are on."""

from collections.abc import Callable, Sequence
from math import inf

from fieldlog.devices.broadcaster import Broadcaster
from fieldlog.devices.specs import Spec
from fieldlog.network.n1mm import RadioState, radio_info
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.spotting.contact_feed import ContactFeed
from fieldlog.station.spotting.descriptions import Descriptions

_RADIO_SECONDS = 9  # listeners count on ten, and an update may be a while in coming
_QSOS_AT_ONCE, _QSOS_AT_THE_END = 8, 25
_ENOUGH_WAITING = 16


class Broadcasting:
    def __init__(
        self,
        addresses: Sequence[Spec],
        logbook: LiveLog,
        descriptions: Descriptions,
        steady: Callable[[], float],
    ) -> None:
        self._logbook, self._descriptions, self._steady = logbook, descriptions, steady
        self._feed = ContactFeed(logbook, descriptions)
        self._radio: RadioState | None = None
        self._radio_at = -inf
        self.broadcaster = Broadcaster(addresses, steady)
        logbook.followers.append(self._feed.note)

    def send_to(self, addresses: Sequence[Spec]) -> None:
        """Instead. A long change carries on there."""
        self.broadcaster.close()
        self.broadcaster, self._radio = Broadcaster(addresses, self._steady), None

    def update(self) -> None:
        radio, now = self._descriptions.radio(), self._steady()
        if radio and (radio != self._radio or now - self._radio_at >= _RADIO_SECONDS):
            self._radio, self._radio_at = radio, now
            self.broadcaster.send_status(radio_info(radio))
        changed = _QSOS_AT_ONCE if self.broadcaster.waiting < _ENOUGH_WAITING else 0
        for packet in self._feed.packets(_QSOS_AT_ONCE, changed, wait_for_the_disk=True):
            self.broadcaster.send(packet)

    def stop(self) -> None:
        """The last QSO may still be on its way to the disk, and this is its only chance."""
        self._logbook.followers.remove(self._feed.note)
        try:
            for packet in self._feed.packets(_QSOS_AT_THE_END, _QSOS_AT_THE_END, wait_for_the_disk=False):
                self.broadcaster.send(packet)
        finally:
            self.broadcaster.close()
