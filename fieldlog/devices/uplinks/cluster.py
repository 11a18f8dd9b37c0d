"""A DX cluster, or the Reverse Beacon Network, over telnet."""

import re
import time
from collections import deque
from dataclasses import dataclass, field
from math import inf

from fieldlog.devices.link import DeviceError, DeviceEvents, RefusedError
from fieldlog.devices.specs import Spec
from fieldlog.devices.transports import Transport
from fieldlog.devices.uplinks.uplink import Uplink
from fieldlog.network.spots import Lines, Spot, read_spot, spot_command

_ASKS_CALL = re.compile(r"(?i)\b(?:login|call|call ?sign) ?:$")
_ASKS_PASSWORD = re.compile(r"(?i)\bpassword ?:$")
_PROMPT = re.compile(r"(?i)^\S+ de .*>$")
_PROMPTS = _ASKS_CALL, _ASKS_PASSWORD, _PROMPT
_OTHER_PEOPLES = re.compile(r"(?i)(?:DX|WWV|WCY|WX|To \S+) de |\S+ de \S+:")  # spots, notices and talk
_REFUSAL = re.compile(r"(?i)^sorry\b|\b(?:invalid|incorrect|not (?:a )?valid|denied|locked out)\b")
_SPOT_REFUSAL = re.compile(r"(?i)\b(?:regist\w+|duplicate|not allowed|cannot|error)\b")
_DISPLACED = re.compile(r"(?i)reconnected as ")
_GREETING_SECONDS, _UNPROMPTED_SECONDS, _ANSWER_SECONDS = 30, 3, 10
_MOST_WAITING, _LONGEST_QUOTE = 1000, 80


@dataclass(frozen=True, slots=True)
class Login:
    call: str
    password: str = field(default="", repr=False)
    commands: tuple[str, ...] = field(default=(), repr=False)


class Cluster(Uplink):
    """Spots wait in `spots` until they are taken. None wakes the station, since there may be 100 a second."""

    name = "the cluster"

    def __init__(self, spec: Spec, login: Login, events: DeviceEvents) -> None:
        super().__init__(spec, events)
        self.spots: deque[Spot] = deque(maxlen=_MOST_WAITING)
        self.objections: deque[str] = deque(maxlen=1)  # to our last spot
        self._login = login

    def spot(self, hz: int, call: str, comment: str) -> bool:
        """False if it cannot go now."""
        return self._give(spot_command(hz, call, comment))

    def _greet(self, transport: Transport) -> None:
        self._lines, self._began = Lines(), time.monotonic()
        self._answered_at, self._gave_password, self._is_in = inf, False, False
        self._refusal = ""

    def _hear(self, data: bytes, transport: Transport) -> None:
        for line in (*self._lines.take(data), *self._lines.take_prompt(*_PROMPTS)) if data else ():
            if spot := read_spot(line):
                self.spots.append(spot)
                self._is_in = True
            elif _OTHER_PEOPLES.match(line):
                continue
            elif _DISPLACED.match(line):
                raise RefusedError(
                    f"Another program has logged in to the cluster as {self._login.call}; "
                    f"give each its own login, such as {self._login.call.partition('-')[0]}-2."
                )
            elif not self._is_in and self._log_in(line, transport):
                continue
            elif time.monotonic() - self._given_at < _ANSWER_SECONDS and _objects(line):
                self.objections.append(self._quoted(line))
                self._events.changed()
        self._check_on_the_login(transport)

    def _log_in(self, line: str, transport: Transport) -> bool:
        """True if that line was part of it."""
        login, has_answered = self._login, self._answered_at < inf
        if _ASKS_CALL.search(line):
            if self._refusal or self._gave_password:
                raise self._refused()
            if not has_answered:  # some ask twice in a row
                self._answer(login.call, transport)
        elif _ASKS_PASSWORD.search(line) and has_answered:
            if not login.password:
                raise RefusedError(
                    "The cluster wants a password; give it under Spots and beacons, in the menu."
                )
            if self._gave_password:
                raise self._refused()
            self._gave_password = True
            self._answer(login.password, transport)
        elif _PROMPT.search(line):
            self._is_in = has_answered
        elif has_answered and not self.ready and _REFUSAL.search(line):
            self._refusal = self._quoted(line)  # or it is only the news of the day, and a prompt follows
        else:
            return False
        return True

    def _check_on_the_login(self, transport: Transport) -> None:
        now = time.monotonic()
        if self.ready:
            return
        if self._is_in or now - self._answered_at > _UNPROMPTED_SECONDS:
            if self._refusal and not self._is_in:
                raise self._refused()
            for command in self._login.commands:
                transport.write(f"{command}\r\n".encode())
            self._become_ready()
        elif now - self._began > _GREETING_SECONDS and self._answered_at == inf:
            raise DeviceError("The cluster has not asked for a call; check its host and port.")

    def _read(self, transport: Transport) -> bytes:
        try:
            return super()._read(transport)
        except (DeviceError, OSError) as error:
            if self._refusal and not self._is_in:
                raise self._refused() from error
            raise

    def _answer(self, text: str, transport: Transport) -> None:
        self._answered_at = time.monotonic()
        transport.write(f"{text}\r\n".encode())

    def _refused(self) -> RefusedError:
        said = f' ("{self._refusal}")' if self._refusal else ""
        what = "login and password" if self._gave_password else "login"
        return RefusedError(
            f"The cluster has refused {self._login.call}{said}; check the {what} under Spots and beacons."
        )

    def _quoted(self, line: str) -> str:
        """It may reach the diagnostic file, and a server may repeat what it was told."""
        if password := " ".join(self._login.password.split()):
            line = re.sub(re.escape(password), "***", line, flags=re.IGNORECASE)
        return line[:_LONGEST_QUOTE]


def _objects(line: str) -> bool:
    return bool(_REFUSAL.search(line) or _SPOT_REFUSAL.search(line))
