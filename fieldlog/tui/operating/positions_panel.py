"""The other positions of a shared log, each in a few words."""

from datetime import timedelta

from textual import events

from fieldlog.model.wording import span
from fieldlog.network.sharing.roster import Peer
from fieldlog.station.sharing.concerns import CLOCK_LIMIT_SECONDS
from fieldlog.station.sharing.positions import Positions
from fieldlog.tui.lines import Span, StyledLine, joined, width_of
from fieldlog.tui.operating.panel import Chosen, Panel

PositionsView = tuple[tuple[Span, ...], ...]
_MOST_ROWS = 3
_STANDING_ROLES = {"in step": "good", "catching up": "warn", "lost": "bad"}
_GAP = " │ ", "dim"


class PositionsPanel(Panel[PositionsView]):
    fits_its_lines = True

    def draw(self, view: PositionsView, width: int, height: int) -> list[StyledLine]:
        lines: list[StyledLine] = []
        for position in view:
            if lines and width_of([*lines[-1], _GAP, *position]) <= width:
                lines[-1] += [_GAP, *position]
            else:
                lines.append([(" ", "plain"), *position])
        more: StyledLine = [(" And more: see Positions in the menu.", "dim")]
        return [*lines[: _MOST_ROWS - 1], more] if lines[_MOST_ROWS:] else lines

    def on_click(self, event: events.Click) -> None:
        self.post_message(Chosen("positions"))


def positions_view(positions: Positions) -> PositionsView:
    if not positions.membership.on or (positions.view.problem and not positions.view.peers):
        return ()
    alone = (("Shared, but nobody is in reach. Positions, in the menu, has the code.", "dim"),)
    return tuple(tuple(joined(facts_of(peer), " ")) for peer in positions.view.peers) or (alone,)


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
        (clock, "warn" if abs(offset) > CLOCK_LIMIT_SECONDS else "dim"),
    ]
