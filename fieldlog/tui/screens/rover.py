"""The pages of every station's bands, and of the skeds."""

from collections.abc import Callable
from datetime import datetime

from fieldlog.model.wording import span
from fieldlog.station.notices import Note
from fieldlog.station.radio.skeds import Skeds
from fieldlog.tui.operating.bands_panel import BandsList
from fieldlog.tui.screens.base import NotesPage, Page

_HOW = "SKED K0AAA 1930 432.1 keeps one, +15 is in 15 minutes, and SKED K0AAA cancels it."


class BandsPage(Page):
    def __init__(self) -> None:
        super().__init__("Bands", lambda: BandsList(self.views.bands))


def skeds_page(skeds: Skeds, now: Callable[[], datetime]) -> NotesPage:
    def notes() -> list[Note]:
        waits = ((sked, sked.time - now()) for sked in skeds.all)
        lines = [
            Note(f"{sked}, in {span(wait)}") if wait.days >= 0 else Note(f"{sked}, {span(wait)} ago", "dim")
            for sked, wait in waits
        ]
        return [*(lines or [Note("There are none.")]), Note(""), Note(_HOW, "dim")]

    return NotesPage("Skeds", notes)
