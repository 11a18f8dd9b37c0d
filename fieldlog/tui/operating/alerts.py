"""Messages, warnings and offers. A touch accepts an offer, or opens the rest to be read."""

from typing import NamedTuple

from textual import events

from fieldlog.station.notices import Alarm, Notices
from fieldlog.tui.lines import StyledLine, fit, wrapped
from fieldlog.tui.operating.panel import Chosen, Panel, UpdateOrder

_BANNER_ROLES = {"good": "banner", "warn": "caution"}


class Alert(NamedTuple):
    text: str
    role: str
    is_offer: bool = False


class AlertsView(NamedTuple):
    alerts: tuple[Alert, ...]  # most urgent first
    most_rows: int  # the first is shown whole, however long it is


class AlertsPanel(Panel[AlertsView]):
    order, fits_its_lines = UpdateOrder.AFTER_A_CHARACTER, True

    def draw(self, view: AlertsView, width: int, height: int) -> list[StyledLine]:
        return [line for _, line in _rows(view, width)]

    def on_click(self, event: events.Click) -> None:
        for alert, _ in _rows(self.view, self.size.width)[event.y : event.y + 1] if self.view else ():
            self.post_message(Chosen("accept" if alert.is_offer else "warnings"))


def _rows(view: AlertsView, width: int) -> list[tuple[Alert, StyledLine]]:
    rows: list[tuple[Alert, StyledLine]] = []
    for number, alert in enumerate(view.alerts):
        lines = wrapped(alert.text, alert.role, width - 2)
        if rows and len(rows) + len(lines) > view.most_rows:
            if view.most_rows > 1:
                more = f" And {len(view.alerts) - number} more: see Warnings in the menu."
                rows.append((Alert(more, "dim"), [(more, "dim")]))
            break
        rows += [(alert, fit([(" ", alert.role), *line], width, alert.role)) for line in lines]
    return rows


def alerts_of(notices: Notices, alarms: list[Alarm]) -> list[Alert]:
    offers_first = sorted(alarms, key=lambda alarm: not alarm.accept)
    raised = [Alert(alarm.note.text, alarm.note.tone, bool(alarm.accept)) for alarm in offers_first]
    message, banner = notices.message, notices.banner
    return [
        *([Alert(message.text, message.tone)] if message else []),
        *(alert for alert in raised if alert.role == "bad"),
        *([Alert(banner.text, _BANNER_ROLES[banner.tone])] if banner else []),
        *(alert for alert in raised if alert.role != "bad"),
    ]
