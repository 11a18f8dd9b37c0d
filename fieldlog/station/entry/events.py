"""What goes into the machine, and what it asks to have done."""

from dataclasses import dataclass
from enum import Enum, auto

from fieldlog.model.qso import Exchange, Qso
from fieldlog.station.entry.state import Carried, State
from fieldlog.station.logbook.context import Ours
from fieldlog.station.notices import Tone


class Signal(Enum):
    ENTER = auto()
    PASTED_ENTER = auto()  # it never sends
    LOG_AS_IT_STANDS = auto()
    NEXT_BAND = auto()  # log it, and take the station there
    WIPE = auto()
    STACK = auto()
    RELOCATED = auto()  # the operator has put the location right
    BACK_TO_RUN = auto()  # the radio has returned to the run frequency
    STOPPED = auto()  # a message has been cut short
    COMMAND_DONE = auto()
    COMMAND_REFUSED = auto()
    TICK = auto()


@dataclass(frozen=True, slots=True)
class Typed:
    character: str


@dataclass(frozen=True, slots=True)
class Edited:
    key: str


@dataclass(frozen=True, slots=True)
class MessageKeys:
    keys: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Send:
    keys: tuple[str, ...]
    call: str
    exchange: Exchange
    ours: Ours | None = None  # None unless it is for the QSO in hand
    their_location: str = ""  # which tells whose party they are in
    parts: tuple[str, ...] = ()  # of the exchange, that they need


@dataclass(frozen=True, slots=True)
class WentOut:
    """The keyer took it. A message that is refused fixes nothing."""

    message: Send


@dataclass(frozen=True, slots=True)
class Found:
    """The radio has been tuned to a station on the band map."""

    call: str


Event = Signal | Typed | Edited | MessageKeys | WentOut | Carried | Found


@dataclass(frozen=True, slots=True)
class LogQso:
    qso: Qso
    at: float  # its time on the steady clock
    after_a_move: bool = False  # so not on the run frequency


@dataclass(frozen=True, slots=True)
class MoveOn:
    station: Carried | None  # None for the last one worked


@dataclass(frozen=True, slots=True)
class RunCommand:
    words: list[str]


@dataclass(frozen=True, slots=True)
class Say:
    text: str
    tone: Tone = "bad"


@dataclass(frozen=True, slots=True)
class Then:
    """An event that has to see the station as the effects before it have left it."""

    event: Event


Effect = Send | LogQso | MoveOn | RunCommand | Say | Then
Outcome = tuple[State, list[Effect]]
