"""The other positions of a shared log, each in a few words."""

from datetime import timedelta
from typing import NamedTuple

from textual import events

from fieldlog.model.wording import span
from fieldlog.network.sharing.roster import Peer
from fieldlog.station.location.clock import CLOCK_TOLERANCE
from fieldlog.station.sharing.positions import Positions
from fieldlog.tui.lines import Span, StyledLine, flowed, joined
from fieldlog.tui.operating.panel import Chosen, Panel

_STANDING_ROLES = {"in step": "good", "catching up": "warn", "lost": "bad"}


class PositionsView(NamedTuple):
    others: tuple[tuple[Span, ...], ...]  # the facts of each
    most_rows: int


class PositionsPanel(Panel[PositionsView]):
    fits_its_lines = True

    def draw(self, view: PositionsView, width: int, height: int) -> list[StyledLine]:
        if not view.others:
            return [[(" Shared, but nobody is in reach. Positions has the code.", "dim")]]
        whole = flowed([joined(facts, " ") for facts in view.others], width)
        # Short of room, a name takes the colour of its standing, which is spelt out only if it is bad.
        brief = [
            joined([(name[0], standing[1]), on if standing[1] == "good" else standing], " ")
            for name, _, on, standing, _ in view.others
        ]
        return whole if len(whole) <= view.most_rows else flowed(brief, width)[: view.most_rows]

    def on_click(self, event: events.Click) -> None:
        self.post_message(Chosen("positions"))


def positions_view(positions: Positions, most_rows: int) -> PositionsView:
    return PositionsView(tuple(tuple(facts_of(peer)) for peer in positions.view.peers), most_rows)


def facts_of(peer: Peer) -> list[Span]:
    """Name, operator, band and mode, standing, and clock."""
    presence, offset = peer.presence, peer.clock_offset
    clock = (
        f"{offset:+}s" if abs(offset) < 120 else f"{'-' if offset < 0 else '+'}{span(timedelta(0, offset))}"
    )
    return [
        (presence.name, "strong"),
        (presence.operator, "plain"),
        (f"{presence.band} {presence.mode}" if presence.band else "idle", "plain"),
        (peer.standing, _STANDING_ROLES[peer.standing]),
        (clock, "warn" if abs(offset) > CLOCK_TOLERANCE.total_seconds() else "dim"),
    ]
