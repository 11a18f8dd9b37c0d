"""Sharing a log that is not open, and joining one."""

import sqlite3
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from fieldlog.model.errors import FieldlogError
from fieldlog.network.sharing.addresses import Address
from fieldlog.network.sharing.code import new_code
from fieldlog.network.sharing.libraries import require_transport
from fieldlog.scoring.catalog import Warn
from fieldlog.station.logbook.left_off import up_to_date
from fieldlog.store import backups, file
from fieldlog.store.editing import create_afresh, editing
from fieldlog.store.home import original_of
from fieldlog.store.log import Log, readable
from fieldlog.store.membership import Membership


def share_log(path: Path, warn: Warn) -> str:
    """It gives the join code, and will give it again while the log is open."""
    require_transport()
    state = file.read(path)[1]
    if Membership.of(state).on and not original_of(path, state):
        return Membership.of(state).code
    with editing(path) as (log, state):
        membership = Membership.of(state)
        if not membership.code:  # the rules that the first position goes by become everyone's
            log.set_rules(log.entry.contest, log.rules(False, warn).source)
        membership = Membership(membership.code or new_code(), True, membership.peers)
        state |= membership.state() | {file.HOME: str(path.resolve())}
    return membership.code


def stop_sharing(path: Path) -> None:
    with editing(path) as (_, state):
        state |= Membership.of(state)._replace(on=False, code_is_lost=False).state()


def joined_by(code: str, typed: Sequence[Address]) -> Membership:
    return Membership(code, True, " ".join(map(str, typed)))


def keep_joined(path: Path, fetched: Log, membership: Membership, warn: Warn) -> Log:
    """In a new file, or else merged into an earlier copy of the same log."""
    if not fetched.entry.contest:
        raise FieldlogError("The other position's log has no entry, so it cannot be used.")
    fetched.rules(True, warn)
    if not path.exists():
        create_afresh(path, fetched, membership.state())
        return fetched
    with editing(path) as (log, state):
        if log.id != fetched.id:
            raise FieldlogError(
                f"{path} is another log; join under a new name, then import this one into it."
            )
        state |= up_to_date(state, log) | membership.state() | {file.HOME: str(path.resolve())}
        log.take(readable(line for line in fetched.lines if line not in log))
        state["saves"] = state.get("saves", 0) + 1
    with suppress(OSError, sqlite3.Error):  # or `recover` would bring back a code that has been given up
        backups.back_up(path, log.lines, state)
    return log
