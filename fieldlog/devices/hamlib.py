"""Talking to Hamlib's daemons, rigctld and rotctld, and what their error numbers mean."""

import re

from fieldlog.devices.link import RefusedError
from fieldlog.devices.transports import SilenceError, Transport

ANSWER_SECONDS = 2.0
SWITCHED_OFF = "The {device} is switched off; switch it on."
_NO_ANSWER = "The {device} is off, or does not answer {daemon}; check its power, its cable and its baud rate."
_UNABLE = "Hamlib cannot {what} with this {device}; check the model number that {daemon} was given."
_OUT_OF_RANGE = "The {device} cannot {what}: that is outside its range."
_COMPLAINTS = {
    1: _OUT_OF_RANGE,
    2: "{daemon} is set up wrongly; check its port, baud rate and other options.",
    4: _UNABLE,
    5: _NO_ANSWER,
    6: "{daemon} has lost the {device}'s port; plug the cable in, and restart {daemon}.",
    8: "The {device}'s answers make no sense to {daemon}; check its model number and baud rate.",
    9: "The {device} would not {what}; it may be locked, busy or in a menu.",
    11: _UNABLE,
    12: "The {device} cannot {what} on this VFO; select VFO A.",
    13: _NO_ANSWER,  # an Icom's missing echo
    14: "Two things are talking on the {device}'s bus; turn off CI-V transceive, or the other program.",
    16: "The {device} cannot {what} on this VFO; select VFO A.",
    17: _OUT_OF_RANGE,
    19: "{daemon} wants a password; start it without one.",
    20: SWITCHED_OFF,
    21: _OUT_OF_RANGE,
    22: "{daemon} may not open the {device}'s port; close the other program that has it.",
}
_OUT_OF_REACH = (5, 6, 8, 13, 14, 20)  # the command may never have got to the device
_OTHERWISE = "Hamlib has failed within itself (error {number}); restart {daemon}."
_DOING = {
    "get_freq": "read the frequency",
    "set_freq": "tune there",
    "get_mode": "read the mode",
    "set_mode": "set that mode",
    "set_ptt": "switch PTT",
    "send_morse": "send CW",
    "get_pos": "read its direction",
    "set_pos": "turn there",
}
_CURES = {
    "set_ptt": "Hamlib cannot switch this rig's PTT; give rigctld a PTT type, such as -P RIG or -P RTS.",
    "send_morse": "Hamlib cannot send CW through this rig; use a WinKeyer or a DTR line as the keyer.",
}


class OutOfReachError(SilenceError):
    """The daemon answers, and its device does not."""

    def __init__(self, complaint: str) -> None:
        super().__init__()
        self.args = (complaint,)


class HamlibDaemon:
    def __init__(self, transport: Transport, daemon: str, device: str) -> None:
        self._transport, self._names = transport, {"daemon": daemon, "device": device}

    def ask(self, command: str, arguments: str = "", seconds: float = ANSWER_SECONDS) -> str:
        """The + form repeats the command's name, so no answer is taken for another's."""
        answer = re.compile(rf"(?s){command}:(.*?)RPRT (-?[0-9]{{1,4}})\n")
        request = f"+\\{command} {arguments}\n" if arguments else f"+\\{command}\n"
        match = self._transport.ask(
            request.encode(), lambda heard: answer.search(heard.decode("latin-1")), seconds
        )
        if number := abs(int(match[2])):
            complaint = _COMPLAINTS.get(number, _OTHERWISE)
            if complaint == _UNABLE or (command, number) == ("set_ptt", 1):
                complaint = _CURES.get(command, complaint)
            raise (OutOfReachError if number in _OUT_OF_REACH else RefusedError)(
                complaint.format(**self._names, what=_DOING.get(command, "do that"), number=number)
            )
        return match[1]
