"""Sharing the open log, and the page that shows its code and its positions."""

from fieldlog.model.errors import FieldError, FieldlogError
from fieldlog.network.sharing.code import new_code, read_code
from fieldlog.settings.values import Settings, checked
from fieldlog.station.sharing.positions import NOT_SHARED, Positions
from fieldlog.store.membership import Membership
from fieldlog.tui.lines import StyledLine, fit, width_of
from fieldlog.tui.operating.positions_panel import facts_of
from fieldlog.tui.screens.base import Dialog, LinesPanel, Page
from fieldlog.tui.screens.fields import YES_NO, Field
from fieldlog.tui.screens.form import Configure, Form, Values

POSITION = Field("position", "Position", "What the others call this one, such as RUN or 40CW.", upper=True)
_HEADINGS = ("Position", "Operator", "On", "Its log", "Clock")


def checked_field(key: str, text: str) -> str:
    try:
        return (read_code if key == "code" else lambda text: checked(key, text))(text.strip())
    except FieldlogError as error:
        raise FieldError(key, str(error)) from error


class ShareForm(Form):
    replaces_first_field = True

    def __init__(self, positions: Positions, settings: Settings, configure: Configure) -> None:
        membership = positions.membership
        self._values = {
            "position": settings.position or positions.usual_name,
            "on": "yes",
            "code": membership.code,
            "listen": settings.listen,
            "peer": " ".join(dict.fromkeys(f"{settings.peer} {membership.peers}".split())),
        }
        super().__init__("Share this log", self._values)
        self._positions, self._configure = positions, configure

    def fields(self, values: Values) -> list[Field]:
        return [
            POSITION,
            Field("on", "Shared", "With no, nothing listens and this position logs alone.", YES_NO),
            Field(
                "code", "Join code", "Empty makes a new one. All positions must have the same.", upper=True
            ),
            Field("listen", "Listen on", "HOST:PORT. Empty is port 7373 on every network."),
            Field("peer", "Others at", "HOST:PORT of any position that is not found by itself."),
        ]

    async def submit(self, values: Values) -> Dialog | None:
        positions, on = self._positions, values["on"] == "yes"
        changed = [key for key in ("position", "listen", "peer") if values[key] != self._values[key]]
        settings = {key: checked_field(key, values[key]) for key in changed}
        code = checked_field("code", values["code"]) if values["code"].strip() else new_code() if on else ""
        self._configure(**settings)
        positions.share(Membership(code, on, "" if "peer" in changed else positions.membership.peers))
        return positions_page(positions) if on else None


def positions_page(positions: Positions) -> Page:
    if not positions.membership.on:
        raise FieldlogError(NOT_SHARED)
    return Page("Positions", lambda: LinesPanel(lambda: _lines(positions)))


def _lines(positions: Positions) -> list[StyledLine]:
    view = positions.view
    addresses = ", ".join(map(str, view.reachable_at)) or "none yet: is this computer on the network?"
    unfound = "  (it is not found by itself)" if view.reachable_at and not view.searches else ""
    lines: list[StyledLine] = [
        [("Join code  ", "dim"), (positions.membership.code, "strong")],
        [("Address    ", "dim"), (view.problem or addresses, "plain"), (unfound, "dim")],
        [],
    ]
    if view.peers:
        rows = [[(heading, "dim") for heading in _HEADINGS], *map(facts_of, view.peers)]
        widths = [max(width_of([cell]) for cell in column) + 2 for column in zip(*rows, strict=True)]
        lines += [
            [span for pair in zip(row, widths, strict=True) for span in fit([pair[0]], pair[1])]
            for row in rows
        ]
    else:
        lines.append([("On the other computer, choose Join a shared log, and type the code.", "plain")])
    remarks: list[StyledLine] = [
        [(f"{each.time:%H%M} ", "dim"), (f"{each.who or positions.name}: ", "strong"), (each.text, "plain")]
        for each in reversed(positions.conversation.remarks)
    ]
    return [*lines, [], *remarks] if remarks else lines
