"""What the machine remembers, and what it may know of the station around it."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import Enum, auto
from math import inf

from fieldlog.model.mode import Mode
from fieldlog.model.qso import Exchange, Qso
from fieldlog.scoring.rules import Rules
from fieldlog.station.entry.calls import are_alike
from fieldlog.station.entry.fields import Fields
from fieldlog.station.logbook.context import Ours
from fieldlog.station.radio.tuning import Tuning


class Stage(Enum):
    """With no hold at all, our side follows the station."""

    HELD = auto()  # a call is being typed and nothing has been keyed: the location alone is kept
    WAITING = auto()  # keyed, with no call on the line
    FIXED = auto()  # keyed to a call, or Enter has been pressed on its exchange
    STALE = auto()  # fixed, but left: it is still what Enter logs, and no longer what is keyed


@dataclass(frozen=True, slots=True)
class Hold:
    stage: Stage
    ours: Ours
    call: str  # whom it is for; empty until that is known
    since: float  # the last key that kept it alive


@dataclass(frozen=True, slots=True)
class Question:
    fields: Fields  # as they were when it was asked
    at: float


@dataclass(frozen=True, slots=True)
class Progress:
    """How far the QSO has gone on the air, which tells Enter what to send next."""

    called: bool = False
    copied_before_calling: tuple[str, ...] = ()  # their exchange, if the last message only called them
    call_sent: str = ""
    exchange_sent: bool = False
    parts_keyed: frozenset[str] = frozenset()  # once an exchange has gone, in a log whose parties' differ
    told_dupe: bool = False
    thanked: bool = False


@dataclass(frozen=True, slots=True)
class Carried:
    """A station that is being taken from band to band."""

    call: str
    exchange: Exchange  # theirs, as last logged
    tried: frozenset[str] = frozenset()  # the bands that it has been taken to
    since: float = -inf  # when the key that moves it was last pressed
    logged_as: str = ""  # the id of its last QSO
    began_in: Mode | None = None


@dataclass(frozen=True, slots=True)
class InHand:
    fields: Fields
    hold: Hold | None = None
    began: float | None = None  # its first key
    # Held from the other positions in case it is spoken, and the last key that kept it.
    serial: tuple[str, float] | None = None
    tuning: Tuning | None = None  # from the start of their exchange
    question: Question | None = None
    progress: Progress = Progress()
    # The last QSO's exchange, and when it was keyed again. This caller may have taken it for theirs.
    overheard: tuple[Exchange, float] | None = None
    uncorrected: "InHand | None" = None  # as it was before a like call replaced its own
    repeat_asked: bool = False  # by the operator's own key
    skipped_command: str = ""  # a band or frequency that this call was typed after, with no Enter between
    carried: Carried | None = None
    filled_in: bool = False  # its call is from the band map, and no key has been pressed since
    typed_on: int = 0  # the frequency at the last key that changed it
    dropped: "InHand | None" = None  # a station that was being moved, and that this call was typed over

    @property
    def carrying(self) -> Carried | None:
        """For as long as its call, or a correction of it, is on the line."""
        return self.carried if self.carried and are_alike(self.carried.call, self.fields.call) else None


@dataclass(frozen=True, slots=True)
class Stacked:
    """A caller that is waiting its turn."""

    call: str
    band: str
    since: float


@dataclass(frozen=True, slots=True)
class State:
    qso: InHand
    earlier: InHand | None = None  # set aside until it is clear whether `qso` corrects it or follows it
    wiped: tuple[InHand, float] | None = None  # and until when it can be brought back
    just_logged: tuple[str, float] | None = None  # its id, and when
    stack: tuple[Stacked, ...] = ()
    replaced: InHand | None = None  # by the very last key, which Ctrl+S may yet show to have meant otherwise
    skipping: Carried | None = None  # a station that the last key wiped as it was being moved


@dataclass(frozen=True, slots=True)
class Situation:
    """The station at the moment of an event. Its functions only look things up."""

    rules: Rules
    steady: float  # seconds, on a clock that nobody can set
    now: datetime
    time_source: str
    ours: Ours
    shares_serials: bool  # with other positions
    sends_by_hand: bool  # so nothing will show when a number goes out
    last_serial: str  # that this position logged
    name: str
    operator: str
    satellite: str | None
    running: bool
    enter_sends: bool
    paper_time: datetime | None  # while a paper log is being typed in: its last time
    paper_start: datetime | None
    known: Callable[[str], Exchange]  # what may be filled in for a call
    is_taken: Callable[[str], bool]  # a serial number
    is_dupe: Callable[[Qso], bool]
    why_wait: Callable[[], str]  # before anything can be sent
    logged: Callable[[str], Qso | None]  # by id
    carries: Callable[[Sequence[str]], Collection[str]]  # "call" and the exchange's parts, in those messages

    def blank(self) -> InHand:
        return InHand(Fields.blank(self.rules.exchange, paper=bool(self.paper_time)))

    def exchange(self, ours: Ours) -> Exchange:
        return ours.exchange(self.rules, self.name)
