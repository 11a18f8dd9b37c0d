"""Faults that fieldlog once had, put back one at a time to show that the witness sees them."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from fieldlog.devices.rigs.rig import Rig
from fieldlog.station.entry import enter_sends, holds, next_call, their_exchange
from fieldlog.station.entry.state import Progress
from fieldlog.store import copies, editing, emergency


@dataclass(frozen=True)
class OldFault:
    put_back: Callable[[], None]
    promises: set  # those that it can be caught breaking first
    contest: str = "county party"


def _first_value_wins():
    read = their_exchange.read_typed
    their_exchange.read_typed = lambda parts, places, call, words, known: replace(
        read(parts, places, call, words[::-1] if "name" not in parts else words, known), left_over=()
    )


def _question_swallows_the_next_qso():
    end_word = next_call.end_word
    next_call.end_word = lambda state, now: end_word(
        replace(state, qso=replace(state.qso, question=None)), now
    )


def _leftover_call_keeps_its_county():
    holds._is_for, holds._LIFE = lambda hold, call: True, {}
    holds.call_settled = lambda qso, now: replace(qso, progress=Progress()) if _changed(qso) else qso


def _changed(qso):
    return qso.progress.call_sent and not holds.are_alike(qso.progress.call_sent, qso.fields.call)


def _what_was_keyed_is_not_held():
    holds.to_log = lambda qso, call, now: now.ours


def _searching_logs_what_is_filled_in():
    searching = enter_sends._searching
    enter_sends._searching = lambda hand, *rest: searching(
        replace(hand, fields=hand.fields.focus_on_gap()), *rest
    )


def _second_run_overwrites_the_emergency_copy():
    def begin_afresh(path, log, state):
        for copy in emergency.emergency_copies_of(path):
            copy.unlink()
        return state

    editing.with_emergency_copies = begin_afresh


def _rows_are_shown_before_they_are_saved():
    copies.Copies.may_show = lambda self, lines: True


def _any_band_is_logged_as_the_rigs():
    tune = Rig.tune

    def unchecked(rig, hz, mode=None):
        tune(rig, hz, mode)
        rig.refused_hz = 0

    Rig.tune = unchecked


OLD_FAULTS = {
    "a band that the rig lacks is logged as the rig's": OldFault(
        _any_band_is_logged_as_the_rigs, {1, 2, 5}, "VHF rover"
    ),
    "the first value wins": OldFault(_first_value_wins, {1}),
    "a missed question swallows the next QSO": OldFault(_question_swallows_the_next_qso, {1, 2, 3}),
    "a leftover call keeps its county": OldFault(_leftover_call_keeps_its_county, {4}),
    "what was keyed is not held": OldFault(_what_was_keyed_is_not_held, {2}),
    "searching logs what is filled in": OldFault(_searching_logs_what_is_filled_in, {3}),
    "a second run overwrites the emergency copy": OldFault(_second_run_overwrites_the_emergency_copy, {1, 5}),
    "rows are shown before they are saved": OldFault(_rows_are_shown_before_they_are_saved, {5}),
}
