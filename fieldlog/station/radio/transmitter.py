"""The one owner of transmitting: messages, keyboard CW, repeated CQs, and stopping them."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from math import inf

from fieldlog.devices.keyers.morse import sendable
from fieldlog.model.errors import FieldlogError
from fieldlog.model.mode import Mode
from fieldlog.scoring.rules import Rules
from fieldlog.settings.preferences import Preferences
from fieldlog.station.equipment import Devices, Transceiver
from fieldlog.station.radio.messages import (
    CQ,
    LABELS,
    Facts,
    expand,
    messages_for,
    parts_in,
    recordings,
    voice_folder,
)
from fieldlog.station.radio.radio import Radio
from fieldlog.station.radio.run_mode import RunMode

_UNATTENDED_SECONDS = 600
_DIAL_PLAY_HZ = 200
_TOO_MUCH = "Nothing was sent: too much is waiting already. Esc drops it."


class Transmitter:
    def __init__(
        self,
        rules: Rules,
        preferences: Preferences,
        devices: Devices,
        radio: Radio,
        run: RunMode,
        moves: Callable[[], bool],
        steady: Callable[[], float],
        record: Callable[[str], None],
    ) -> None:
        """`moves` is whether the entry is a moving station's, which the operator may change."""
        self.run = run
        self.text = ""  # what is going out
        self.cqs = 0  # that have been sent
        self._rules, self._preferences, self._radio = rules, preferences, radio
        self._devices, self._moves = devices, moves
        self._steady, self._record = steady, record
        self._repeat_until = self._quiet_since = -inf
        self._has_recordings = voice_folder().is_dir()
        self._repeat_on: tuple[str, int, Mode, int] | None = None

    @property
    def busy(self) -> bool:
        return any(radio.busy for radio in self._devices.current.radios)

    @property
    def _chosen(self) -> Transceiver:
        return self._radio.route.radio

    @property
    def can_send(self) -> bool:
        """Whether the operator has set up any way of sending in this mode."""
        mode = self._radio.mode
        return (
            bool(self._chosen.keyer)
            if mode is Mode.CW
            else mode.kind == "phone" and self._has_recordings and bool(self._chosen.voice)
        )

    @property
    def can_key(self) -> bool:
        """Whether a message would go out in CW at this moment."""
        keyer = self._chosen.keyer
        return self._radio.mode is Mode.CW and bool(keyer and not keyer.cw_problem)

    @property
    def repeating(self) -> bool:
        return self._steady() < self._repeat_until

    def send(self, keys: Sequence[str], facts: Facts) -> None:
        """To call CQ is to run, here."""
        running = self.run.running or CQ in keys
        texts = self._messages(running, facts.sent.location)
        self._send([(key, texts[key]) for key in keys], facts, running)
        if CQ in keys:
            self.run.running, self.run.frequency = True, self._radio.tuning.state() | {"cq": True}
            self.cqs += 1

    def carried_by(self, keys: Sequence[str]) -> set[str]:
        """The parts of the exchange that those messages send."""
        texts = self._messages(self.run.running)
        return {part for key in keys for part in parts_in(texts[key], self._rules)}

    def _messages(self, running: bool, here: str = "") -> dict[str, str]:
        return messages_for(self._rules, self._moves(), self._preferences.current, running, here)

    def _send(self, messages: Sequence[tuple[str, str]], facts: Facts, running: bool) -> None:
        """Each message is a key and its text. They go out as one, or not at all."""
        rules, location = self._rules, facts.sent.location
        with_location = [key for key, text in messages if "location" in parts_in(text, rules)]
        if not location and any(key != CQ for key in with_location):
            raise FieldlogError(
                f"Nothing was sent: there is no {rules.places.wording.area} yet; set it with Ctrl+L."
            )
        wants_name = "name" in facts.parts and not facts.sent.name
        if (
            wants_name
            and self._radio.mode is Mode.CW
            and any("name" in parts_in(text, rules) for _, text in messages)
        ):
            raise FieldlogError(
                "Nothing was sent: you have no name to send; Entry details, in the menu, takes it."
            )
        if self._radio.mode is Mode.CW:
            cut = self._preferences.current.cut_numbers
            self._key([passage for _, text in messages for passage in expand(text, rules, facts, cut)])
        elif self._radio.mode.kind == "phone":
            if not (voice := self._chosen.voice):
                raise FieldlogError(f"Nothing was sent: {self._which} has no sound card; use its microphone.")
            if why := self.why_wait():
                raise FieldlogError(why)
            place = rules.as_sent(location, facts.their_location)
            files = [
                path
                for key, text in messages
                if text.strip().upper() != "{CALL}"  # the operator says that one
                for path in recordings(
                    key, place if key in with_location else "", self._moves() and key != CQ, running
                )
            ]
            if voice.full:
                raise FieldlogError(_TOO_MUCH)
            voice.play(files)
            self.text = " ".join(LABELS[key] for key, _ in messages)
            self._record(f"{self._radio.band} {self._radio.mode} {' '.join(path.name for path in files)}")
        else:
            raise FieldlogError(
                f"Nothing was sent: the message keys work on CW and phone, not {self._radio.mode}."
            )

    def send_text(self, text: str) -> None:
        self._key([(sendable(text), 0)])

    def _key(self, passages: Sequence[tuple[str, int]]) -> None:
        keyer, text = self._chosen.keyer, " ".join(text for text, _ in passages)
        if self._radio.mode is not Mode.CW:
            raise FieldlogError("Nothing was sent: the mode is not CW.")
        if not keyer and self._devices.current.keyers:
            raise FieldlogError(f"Nothing was sent: {self._which} has no keyer.")
        if not keyer:
            raise FieldlogError("Nothing was sent: no keyer is set up; see Devices in the menu, Ctrl+P.")
        if keyer.cw_problem:
            raise FieldlogError(f"Nothing was sent. {keyer.cw_problem}")
        if keyer.cw.full:
            raise FieldlogError(_TOO_MUCH)
        if why := self.why_wait():
            raise FieldlogError(why)
        self.text = f"{self.text if self.busy else ''} {text}".strip()[-200:]
        keyer.cw.wpm = self._preferences.current.wpm
        for passage, faster in passages:
            keyer.send(passage, faster)
        self._record(f"{self._radio.band} CW {text}")

    @property
    def _which(self) -> str:
        return self._chosen.name or f"the radio on {self._radio.tuning.where}"

    def why_wait(self) -> str:
        """What keeps a message from going out for the moment, if anything does."""
        chosen = self._chosen
        for other in self._devices.current.radios:
            own_keyer = other.keyer and other.keyer is not chosen.keyer and other.keyer.cw.busy
            own_voice = other.voice and other.voice is not chosen.voice and other.voice.busy
            if other is not chosen and (own_keyer or own_voice or (other.rig and other.rig.may_be_sending)):
                return f"Nothing was sent: {other.title} may still be sending."
        # What goes through the rig waits its turn there. A WinKeyer or VOX would not.
        if (rig := chosen.rig) and rig.is_tuning:
            through_the_rig = chosen.keyer is rig if self._radio.mode is Mode.CW else rig.can_ptt
            if not through_the_rig:
                return f"Nothing was sent: the rig is still on its way to {self._radio.tuning.where}."
        return ""

    def stop(self) -> bool:
        """Every radio. False if one will finish what it has been given."""
        unstoppable = any(keyer.cw.busy and not keyer.can_stop for keyer in self._devices.current.keyers)
        if self.busy:
            self._record("stopped by the operator")
        self._devices.current.stop_sending()
        self.stop_repeating()
        return not unstoppable

    def start_repeating(self) -> None:
        self._repeat_until = self._steady() + _UNATTENDED_SECONDS
        self._quiet_since, self._repeat_on = self._steady(), self._circumstances()

    def stop_repeating(self) -> None:
        self._repeat_until = -inf

    @contextmanager
    def still_repeating(self) -> Iterator[None]:
        """Sending ends the repeats. This carries them on, to their first deadline, if it succeeds."""
        until = self._repeat_until
        yield
        self._repeat_until, self._quiet_since = until, self._steady()

    def cq_is_due(self) -> bool:
        """The paddle ends the repeats, and so does the dial: the new frequency may be somebody else's."""
        if self.repeating and self._repeat_on:
            (band, hz, *others), (band_then, hz_then, *others_then) = self._circumstances(), self._repeat_on
            if (band, others) != (band_then, others_then) or abs(hz - hz_then) > _DIAL_PLAY_HZ:
                self.stop_repeating()
        if self.busy:
            self._quiet_since = self._steady()
        return self.repeating and self._steady() - self._quiet_since > max(
            1, self._preferences.current.repeat_seconds
        )

    def _circumstances(self) -> tuple[str, int, Mode, int]:
        radio, keyer = self._radio, self._chosen.keyer
        return radio.band, radio.hz, radio.mode, keyer.cw.paddle_touches if keyer else 0
