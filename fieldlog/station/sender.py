"""Putting messages on the air, and calling CQ again and again."""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from fieldlog.devices.keyers.morse import sendable
from fieldlog.model.errors import FieldlogError
from fieldlog.model.mode import Mode
from fieldlog.scoring.rules import Rules
from fieldlog.station.equipment import Equipment
from fieldlog.station.messages import CQ, LABELS, Facts, expand, parts_in, recordings, voice_folder
from fieldlog.station.radio import Radio
from fieldlog.station.settings import Preferences

_UNATTENDED_SECONDS = 600


class Sender:
    def __init__(self, rules: Rules, preferences: Preferences, radio: Radio) -> None:
        self.equipment = Equipment()
        self.text = ""  # what is going out
        self._rules, self._preferences, self._radio = rules, preferences, radio
        self._repeat_until = self._quiet_since = 0.0
        self._has_recordings = voice_folder().is_dir()
        self._repeat_on: tuple[int, Mode] | None = None

    @property
    def busy(self) -> bool:
        keyer, voice = self.equipment.keyer, self.equipment.voice
        return bool((keyer and keyer.cw.busy) or (voice and voice.busy))

    @property
    def can_send(self) -> bool:
        """Whether the operator has set up any way of sending in this mode."""
        mode = self._radio.mode
        return (
            bool(self.equipment.keyer) if mode is Mode.CW else mode.kind == "phone" and self._has_recordings
        )

    @property
    def repeating(self) -> bool:
        return time.monotonic() < self._repeat_until

    def send(self, messages: Sequence[tuple[str, str]], facts: Facts, moves: bool) -> None:
        """Each message is a key and its text. They go out as one, or not at all."""
        rules, location = self._rules, facts.sent.location
        with_location = [key for key, text in messages if "location" in parts_in(text, rules)]
        if not location and any(key != CQ for key in with_location):
            raise FieldlogError(
                f"Nothing was sent: there is no {rules.location_word} yet; set it with Ctrl+L."
            )
        if self._radio.mode is Mode.CW:
            cut = self._preferences.now.cut_numbers
            self.send_text(" ".join(expand(text, rules, facts, cut) for _, text in messages))
        elif self._radio.mode.kind == "phone" and self.equipment.voice:
            place = location[:4] if rules.places.grids else location
            files = [
                path
                for key, text in messages
                if text.strip().upper() != "{CALL}"  # the operator says that one
                for path in recordings(key, place * (key in with_location), moves and key != CQ)
            ]
            self.equipment.voice.play(files)
            self.text = " ".join(LABELS[key] for key, _ in messages)
        else:
            raise FieldlogError(
                f"Nothing was sent: the message keys work on CW and phone, not {self._radio.mode}."
            )

    def send_text(self, text: str) -> None:
        keyer = self.equipment.keyer
        if self._radio.mode is not Mode.CW:
            raise FieldlogError("Nothing was sent: the mode is not CW.")
        if not keyer:
            raise FieldlogError("Nothing was sent: no keyer is set up; see Devices in the menu, Ctrl+P.")
        if keyer.cw_problem:
            raise FieldlogError(f"Nothing was sent. {keyer.cw_problem}")
        self.text = f"{self.text * self.busy} {sendable(text)}".strip()[-200:]
        keyer.cw.wpm = self._preferences.now.wpm
        keyer.send(text)

    def stop(self) -> bool:
        """False if the device will finish what it has been given."""
        keyer = self.equipment.keyer
        unstoppable = bool(keyer and keyer.cw.busy and not keyer.can_stop)
        self.equipment.stop_sending()
        self.stop_repeating()
        return not unstoppable

    def start_repeating(self) -> None:
        self._repeat_until = time.monotonic() + _UNATTENDED_SECONDS
        self._quiet_since, self._repeat_on = time.monotonic(), (self._radio.hz, self._radio.mode)

    def stop_repeating(self) -> None:
        self._repeat_until = 0

    @contextmanager
    def still_repeating(self) -> Iterator[None]:
        """Sending ends the repeats. This carries them on, to their first deadline, if it succeeds."""
        until = self._repeat_until
        yield
        self._repeat_until, self._quiet_since = until, time.monotonic()

    def cq_is_due(self) -> bool:
        """Turning the dial ends the repeats: the new frequency may be somebody else's."""
        if self._repeat_on and (
            abs(self._radio.hz - self._repeat_on[0]) > 200 or self._radio.mode != self._repeat_on[1]
        ):
            self.stop_repeating()
        if self.busy:
            self._quiet_since = time.monotonic()
        return self.repeating and time.monotonic() - self._quiet_since > max(
            1, self._preferences.now.repeat_seconds
        )
