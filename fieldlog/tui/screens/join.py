"""Joining a log that another position shares. The network is searched only while this is open."""

import asyncio
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import closing
from pathlib import Path

from fieldlog.model.errors import FieldlogError
from fieldlog.network.sharing.addresses import parse_peers, stays_on_loopback
from fieldlog.network.sharing.directory import Directory
from fieldlog.network.sharing.joining import Joining
from fieldlog.network.sharing.libraries import require_transport
from fieldlog.services.create import unused_log_path
from fieldlog.services.session import Session
from fieldlog.services.sharing import joined_by, keep_joined
from fieldlog.station.notices import Note
from fieldlog.store.membership import Membership
from fieldlog.tui.operating.key_bar import KeyHints
from fieldlog.tui.screens.background import in_background
from fieldlog.tui.screens.fields import Field
from fieldlog.tui.screens.form import Form, Values
from fieldlog.tui.screens.sharing import POSITION, checked_field

_PATIENCE_SECONDS = 2


class JoinForm(Form):
    submit_label = "Join"
    key_hints: KeyHints = (("Up/Down", "Move"), ("wipe", "Clear"), ("enter", "Join"), ("escape", "Cancel"))

    def __init__(self, session: Session, joined: Callable[[], None] = lambda: None) -> None:
        """`joined` is called just before the log is opened."""
        require_transport()
        settings = session.preferences.current
        super().__init__("Join a shared log", {"position": settings.position, "peer": settings.peer})
        self._session, self._joined = session, joined
        self._search = in_background(
            lambda: Directory([], search=not stays_on_loopback(parse_peers(settings.peer)))
        )
        self._found: dict[str, str] = {}  # titles by id
        self._fetching: tuple[Joining, Membership, Future[Path | None]] | None = None
        self._failure = ""

    def fields(self, values: Values) -> list[Field]:
        logs = self._found or {"": "none found yet"}
        return [
            Field("code", "Join code", "Positions, in the other computer's menu, shows it.", upper=True),
            Field("log", "Log", "Those that are shared on this network. Left and Right change it.", logs),
            POSITION,
            Field("peer", "Its address", "Only if the log is not found. It is shown beside the code."),
        ]

    def notes(self, values: Values) -> list[Note]:
        if not self._fetching:
            return [Note(self._failure, "bad")] if self._failure else []
        joining = self._fetching[0]
        percent = min(100, 100 * len(joining.log.lines) // max(1, joining.total))
        return [Note(f"Fetching the log: {percent}%" if joining.total else "Looking for the log...", "warn")]

    async def submit(self, values: Values) -> Form:
        code, name, peer = (checked_field(key, values[key]) for key in ("code", "position", "peer"))
        session, typed, chosen = self._session, parse_peers(peer), values["log"]
        open_log = session.station.logbook.log.id if session.has_log else ""
        membership = joined_by(code, typed)

        def fetch() -> Path | None:
            with closing(Directory(typed, search=False)) as by_hand:
                found = by_hand if typed else self._search.result()
                # A code fits one log only, so the others are tried too.
                log = joining.fetch(lambda: [*found.addresses(chosen), *found.addresses("")])
            if log.id == open_log:
                return None
            path = unused_log_path(log.entry, session.clock.reading())
            keep_joined(path, log, membership, lambda _: None)  # its warnings are shown once it is open
            return path

        self._cancel()
        joining = Joining(code)
        session.preferences.change(position=name)
        outcome = in_background(fetch)
        # Keys that are typed ahead are for the log, so they wait for it, though not for long.
        await asyncio.to_thread(wait, [outcome], _PATIENCE_SECONDS)
        self._fetching, self._failure = (joining, membership, outcome), ""
        self.update_widgets()
        return self

    def update_widgets(self) -> None:
        notices = self._search.result().found if self._search.done() else []
        if (found := {each.log: each.title for each in notices}) != self._found and self.is_mounted:
            self._found = found
            self.call_next(self._list_again)
        if self._fetching and self._fetching[2].done() and self.is_active:
            (_, membership, outcome), self._fetching = self._fetching, None
            try:
                self._open(outcome.result(), membership)
            except FieldlogError as error:
                self._failure = str(error)

    def close_part(self) -> bool:
        if not (closed := super().close_part()) and not self._session.has_log:
            self.close()
        return closed

    def on_unmount(self) -> None:
        self._cancel()
        self._search.add_done_callback(lambda search: search.result().close())

    async def _list_again(self) -> None:
        await self.ask_again()
        if self._current == "log":
            self.go_to_field("log")

    def _open(self, path: Path | None, membership: Membership) -> None:
        self._joined()
        if path:
            self._session.open_log(path)
        else:
            self._session.station.positions.share(membership)
        station = self._session.station
        station.notices.say(
            f"Joined as {station.positions.name}. The radio is under Devices in the menu.", "good"
        )
        while len(self.app.screen_stack) > 1:
            self.app.pop_screen()

    def _cancel(self) -> None:
        if self._fetching:
            self._fetching[0].cancel()
