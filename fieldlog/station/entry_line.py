"""What the operator's keys do to the QSO in hand."""

from dataclasses import asdict, replace
from datetime import datetime, timedelta
from difflib import SequenceMatcher

from fieldlog.formats.dates import is_past_midnight, parse_moment
from fieldlog.geo.grid import is_grid
from fieldlog.model.callsign import is_call, resembles_call
from fieldlog.model.errors import FieldlogError
from fieldlog.model.qso import Exchange, Qso
from fieldlog.scoring.judge import PART_NAMES
from fieldlog.station import messages
from fieldlog.station.commands import obey
from fieldlog.station.draft import Draft, Origin
from fieldlog.station.messages import Facts
from fieldlog.station.station import Station

_TYPED_AHEAD_SECONDS = 0.12  # nobody reads a question and answers it this fast
_REPEAT_SECONDS = 45
_UNWIPE_SECONDS = 60


class EntryLine:
    def __init__(self, station: Station) -> None:
        self.station = station
        self.paper_time: datetime | None = None  # set while a paper log is being typed in: its last time
        self.draft = Draft(station.rules)
        self._request = ""
        self._wiped: tuple[Draft, float] | None = None
        self._just_logged: tuple[str, float] | None = None
        self._offer_interrupted()

    def type(self, character: str, at: float) -> None:
        """`at` is when the key was pressed, on any clock that `enter` is given too."""
        draft = self.draft
        if draft.question and at - draft.asked_at < _TYPED_AHEAD_SECONDS and character != " ":
            self._log()  # this key belongs to the next QSO, so the last goes in as it stands, flagged
        elif character == " " and draft.answer and _is_another_call(draft.answer, draft.fields["call"].text):
            self._begin_next(draft.answer)
        self.draft.question = ""
        if self.draft.answer is not None:
            self.draft.answer = None if character == " " else self.draft.answer + character.upper()
        if character == " ":
            self.draft.space()
        else:
            self.draft.insert(character)
        self._hold_origin()

    def edit(self, key: str) -> None:
        self.draft.question, self.draft.answer = "", None
        if key in ("tab", "shift+tab"):
            self.draft.tab(1 if key == "tab" else -1)
        else:
            typed = not self.draft.empty
            self.draft.edit(key)
            if typed and self.draft.empty:  # whoever is typed next has not had the exchange
                self._clear()
        self._hold_origin()

    def wipe(self) -> None:
        """On an empty line, it brings back what was just wiped."""
        now = self.station.clock.steady()
        if self.draft.empty and self._wiped and now - self._wiped[1] < _UNWIPE_SECONDS:
            self.draft, self._wiped = self._wiped[0], None
        else:
            self._wiped = None if self.draft.empty else (self.draft, now)
            self._clear()

    def use_paper(self, start: datetime | None) -> None:
        self.paper_time, self._wiped = start, None
        self.station.radio.rig = None if start else self.station.equipment.rig
        self._clear()

    def relocate(self) -> None:
        """The operator has put the location right, which the QSO in hand follows unless it has been sent."""
        if not self.draft.exchange_sent:
            self.draft.origin = None
            self._hold_origin()
        self.station.notices.withdraw()

    @property
    def origin(self) -> Origin:
        if self.paper_time:
            return Origin(self.station.location.code)
        held = self.draft.origin
        return held if held and (held.location or not self.station.location.code) else self.station.origin()

    @property
    def sent(self) -> Exchange:
        return self.station.exchange_from(self.origin, self.draft.serial)

    @property
    def known(self) -> Exchange:
        known = self.station.callers.about(self.draft.call).known if self.draft.call else Exchange()
        return replace(
            known, rst=self.station.radio.mode.report if "rst" in self.station.rules.exchange else ""
        )

    def candidate(self) -> tuple[Qso, str]:
        """The QSO that Enter would log, and what is doubtful about it."""
        station, origin, reading = self.station, self.origin, self.draft.reading(self.known)
        qso = Qso(
            time=self._paper_moment() or self.paper_time or station.clock.now().replace(microsecond=0),
            band=station.radio.band,
            hz=station.radio.hz,
            mode=station.radio.mode,
            call=self.draft.call,
            sent=self.sent,
            received=reading.exchange,
            time_source="typed" if self.paper_time else station.clock.source,
            lat=origin.lat,
            lon=origin.lon,
            operator=station.operator,
            satellite=station.satellite,
            note=reading.note,
        )
        return qso, self._doubt(qso)

    def enter(self, at: float, may_send: bool = True) -> None:
        station, draft = self.station, self.draft
        station.radio.follow_rig()
        words = [word for field in draft.fields.values() for word in field.text.split()]
        # On paper the first field is the time, so a frequency or command is whatever has no call after it.
        is_qso = self.paper_time and draft.fields["time"].text and resembles_call(draft.call)
        if words and not is_qso and (wanted := obey(station, words)) is not None:
            self._request = wanted
            self._clear()
        elif (
            may_send
            and not self.paper_time
            and station.preferences.now.enter_sends_message
            and station.sender.can_send
        ):
            self._enter_sends_message(at)
        elif not draft.empty:
            self._log_or_ask(at)

    def take_request(self) -> str:
        """The form that a typed command has asked for, if any."""
        request, self._request = self._request, ""
        return request

    def send(self, *keys: str) -> None:
        station, draft = self.station, self.draft
        moves = station.book.scorer.station.moves
        texts = messages.messages_for(station.rules, moves, station.preferences.now)
        facts = Facts(station.rules.call_of(station.book.entry), draft.call, self.sent)
        repeat = self.repeatable if messages.CQ not in keys else None
        if repeat:
            facts = replace(facts, their_call=repeat.call, sent=repeat.sent)
        elif messages.CQ in keys:
            facts = replace(facts, sent=station.exchange_from(station.origin()))
        station.sender.stop_repeating()
        station.sender.send([(key, texts[key]) for key in keys], facts, moves)
        if messages.CQ in keys:
            station.running, self._just_logged = True, None
            if draft.empty:
                self._clear()
        elif not repeat:
            if any(messages.parts_in(texts[key], station.rules) for key in keys):
                draft.origin, draft.serial_sent, draft.exchange_sent = self.origin, facts.sent.serial, True
                station.note_in_hand({"call": draft.call, "serial": draft.serial, **asdict(self.origin)})
            if messages.THEIR_CALL in keys:
                draft.call_sent = draft.call

    def repeat_cq(self) -> None:
        if self.station.sender.repeating:
            self.station.sender.stop_repeating()
        else:
            self.send(messages.CQ)
            self.station.sender.start_repeating()

    def tick(self) -> None:
        sender = self.station.sender
        if sender.cq_is_due():
            with sender.still_repeating():
                self.send(messages.CQ)

    def stop(self) -> None:
        if not self.station.sender.stop():
            self.station.notices.say(
                "This keyer cannot be stopped; it will finish what it has been given.", "warn"
            )

    @property
    def repeatable(self) -> Qso | None:
        """With nothing typed just after a QSO, a message is for the station just worked."""
        if not self.draft.empty or not self._just_logged:
            return None
        qso_id, at = self._just_logged
        return (
            self.station.book.log.current(qso_id)
            if self.station.clock.steady() - at < _REPEAT_SECONDS
            else None
        )

    def _enter_sends_message(self, at: float) -> None:
        station, draft = self.station, self.draft
        qso, doubt = self.candidate()
        dupe = bool(qso.call) and all(row.dupe for row in station.book.scorer.preview(qso))
        opening = draft.focus == "call" and not draft.words
        keys: list[str] = []
        if draft.empty:
            keys = [messages.CQ if station.running else messages.MY_CALL]
        elif not station.running and (opening or (doubt and not draft.words)):
            keys = [] if dupe else [messages.MY_CALL]
        elif station.running and (not draft.exchange_sent or (opening and not draft.call_sent)):
            keys = [messages.THEIR_CALL, messages.WORKED_BEFORE if dupe and opening else messages.EXCHANGE]
        elif doubt and not draft.words:
            keys = [messages.AGAIN]
        elif doubt and not draft.question:
            self._log_or_ask(at)
        else:
            corrected = [messages.THEIR_CALL] * (draft.call_sent not in ("", draft.call))
            try:
                self.send(*([*corrected, messages.THANKS] if station.running else [messages.EXCHANGE]))
            finally:  # a keyer that has failed must not cost the QSO
                self._log()
            return
        if draft.focus in ("call", "rst") and not draft.empty:
            draft.focus_on_a_gap()
        try:
            if keys:
                self.send(*keys)
        except FieldlogError:
            draft.exchange_sent = not draft.empty  # so that the next Enter logs it all the same
            raise

    def _log_or_ask(self, at: float) -> None:
        draft = self.draft
        qso, doubt = self.candidate()
        if not qso.call:
            draft.focus_on("call")
            raise FieldlogError("Type the call first.")
        if self.station.rules.places.grids and len(qso.call) == 4 and is_grid(qso.call) and not draft.words:
            raise FieldlogError(f"{qso.call} is a grid. Type their call first; Ctrl+L sets your own grid.")
        if self.paper_time and not self._paper_moment():
            draft.focus_on("time")
            raise FieldlogError("Type the QSO's UTC time, such as 1405.")
        if doubt and not draft.question:
            draft.question, draft.asked_at = (
                f"{doubt[0].upper()}{doubt[1:]}. Enter again logs it, flagged.",
                at,
            )
            draft.answer = None if self.paper_time else ""
            if resembles_call(qso.call):
                draft.focus_on_a_gap()
        else:
            self._log(qso)

    def _doubt(self, qso: Qso) -> str:
        rules = self.station.rules
        if not resembles_call(qso.call):
            return f"{qso.call} is not a call sign"
        for part in rules.exchange:
            if not qso.received.get(part):
                return f"no {'grid' if part == 'location' and rules.places.grids else PART_NAMES[part]} yet"
        for row in qso.rows() if "location" in rules.exchange else ():
            if not rules.places.resolve(qso.call, row.received.location):
                return rules.places.complaint(row.received.location)
        return qso.note

    def _paper_moment(self) -> datetime | None:
        if not self.paper_time:
            return None
        typed = parse_moment(self.draft.fields["time"].text, self.paper_time.date())
        return typed + timedelta(days=1) if typed and is_past_midnight(self.paper_time - typed) else typed

    def _begin_next(self, call: str) -> None:
        """The question went unseen, and what has been typed since is the next call."""
        for _ in call:
            self.draft.edit("backspace")
        self._log()
        self.draft.insert(call)

    def _log(self, qso: Qso | None = None) -> None:
        qso = qso or self.candidate()[0]
        self.station.log(qso)
        self._just_logged = qso.id, self.station.clock.steady()
        self._wiped = None
        self.paper_time = qso.time if self.paper_time else None
        self._clear()

    def _offer_interrupted(self) -> None:
        """A QSO whose exchange had gone out when the power was cut."""
        station, draft = self.station, Draft(self.station.rules)
        if held := station.interrupted:
            draft.insert(held["call"])
            draft.origin = Origin(held["location"], held["lat"], held["lon"])
            draft.serial_sent, draft.exchange_sent = held["serial"], True
            self._wiped = draft, station.clock.steady()
            station.notices.say(
                f"{held['call']} had your exchange, but was not logged. Ctrl+W brings it back.", "warn"
            )

    def _hold_origin(self) -> None:
        """A QSO keeps the location that it began with."""
        draft = self.draft
        draft.origin = self.origin if draft.exchange_sent or not draft.empty else None

    def _clear(self) -> None:
        self.draft = Draft(self.station.rules, with_time=bool(self.paper_time))
        self.station.note_in_hand({})


def _is_another_call(word: str, call: str) -> bool:
    """As distinct from a correction of it, or a grid."""
    return is_call(word) and not is_grid(word) and SequenceMatcher(None, word, call).ratio() < 0.7
