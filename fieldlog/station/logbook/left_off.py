"""Where the operator left off, when the saved state is older than the log or is gone."""

from fieldlog.model.qso import Qso
from fieldlog.store.file import State
from fieldlog.store.log import Log


def up_to_date(state: State, log: Log) -> State:
    """Its `qsos` is how many of this position's it allows for. Later ones came from some other copy."""
    known = state.get("qsos", len(log.own) if "radio" in state else 0)
    later = (log.history[key][0].qso for key in log.own[known:])
    last = [qso for qso in later if qso.is_live][-1:]
    return (after(last[0], state) if last else state) | {"qsos": len(log.own)}


def after(qso: Qso, state: State) -> State:
    """The state as that QSO shows it to have been."""
    location, code = state.get("location", {}), qso.sent.location
    if code and code != location.get("code"):
        location = {"code": code} | ({"by_hand": True} if "/" in code else {})
    radio = state.get("radio", {})
    if (qso.band, qso.mode) != (radio.get("band"), radio.get("mode")):
        tuned = {"band": qso.band, "hz": qso.hz, "mode": qso.mode.value, "radio": qso.radio}
        radio = radio | tuned | {"is_guess": False}
    return state | {"location": location, "radio": radio, "operator": qso.operator}
