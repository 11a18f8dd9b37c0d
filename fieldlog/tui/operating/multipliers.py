"""The multipliers that have been worked, and those that are still needed."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from fieldlog.model.band import band_label, band_rank
from fieldlog.model.mode import Mode
from fieldlog.model.text import plural
from fieldlog.scoring.bonuses import scope_of
from fieldlog.scoring.judge import Multiplier
from fieldlog.scoring.places import Kind
from fieldlog.scoring.scorer import Scorer
from fieldlog.tui.lines import Span, StyledLine
from fieldlog.tui.operating.panel import Chosen, Panel

_LISTED: dict[Kind, str] = {
    "county": "counties",
    "state": "states",
    "province": "provinces",
    "section": "sections",
}
_OTHERS = {"dx": "DX", "sea": "At sea", "grid": "Grids", "college": "Colleges", "activated": "Activated"}
_OTHERS |= {"home grid": "Grids", "call": "Stations"}


class Group(NamedTuple):
    heading: str
    items: tuple[Span, ...]


class MultipliersView(NamedTuple):
    scope: str  # the mode or county that they are counted for, if not the whole contest
    groups: tuple[Group, ...]

    @property
    def legend(self) -> str:
        return f"{self.scope}: worked ones have a *" if self.scope else "worked ones have a *"


class MultipliersList(Panel[MultipliersView]):
    fits_its_lines = True

    def draw(self, view: MultipliersView, width: int, height: int) -> list[StyledLine]:
        if not view.groups:
            return [[("There are no multipliers to list.", "dim")]]
        return [[(view.legend, "dim")], *_lines(view, width)]


class MultipliersPanel(Panel[MultipliersView]):
    """As many as there is room for. A touch opens them all."""

    def update_frame(self, view: MultipliersView) -> None:
        self.set_titles("Multipliers", view.legend)

    def draw(self, view: MultipliersView, width: int, height: int) -> list[StyledLine]:
        lines = _lines(view, width)
        if len(lines) <= height:
            return lines
        rest = (group.heading for group in view.groups if [(group.heading, "title")] in lines[height - 1 :])
        return [*lines[: height - 1], [(", ".join([*rest, "more in the tables"]), "dim")]]

    def on_click(self) -> None:
        self.post_message(Chosen("multipliers"))


def _lines(view: MultipliersView, width: int) -> list[StyledLine]:
    return [
        line
        for group in view.groups
        for line in ([(group.heading, "title")], *_flowed(group.items, width + 1))
    ]


def _flowed(spans: Iterable[Span], width: int) -> list[StyledLine]:
    lines: list[StyledLine] = []
    room = 0
    for text, role in spans:
        if len(text) > room:
            lines.append([])
            room = width
        lines[-1].append((text, role))
        room -= len(text)
    return lines


def multipliers_view(scorers: Sequence[Scorer], band: str, mode: Mode, here: str) -> MultipliersView:
    """Those that a QSO on this band and mode from here would be adding to, in each of the log's parties."""
    views = [_view(scorer, band, mode, here) for scorer in scorers]
    if len(views) == 1:
        return views[0]
    groups = (
        group._replace(heading=" ".join(filter(None, (scorer.rules.short_name, view.scope, group.heading))))
        for scorer, view in zip(scorers, views, strict=True)
        for group in view.groups
    )
    return MultipliersView("", tuple(groups))


def _view(scorer: Scorer, band: str, mode: Mode, here: str) -> MultipliersView:
    rules, station_type = scorer.rules, scorer.station_type
    if not rules.multipliers:
        return MultipliersView("", ())
    contest_mode, outside = (
        rules.modes.get(mode, ""),
        bool(rules.states and here and here not in rules.places.counties),
    )
    group = rules.score.mode_groups.get(contest_mode, "") if station_type.mode_groups else ""
    sheet = here if station_type.log_per_location or (station_type.score_per_county and not outside) else ""
    worked = scorer.worked_multipliers().get((sheet, group), set())
    if scope := "" if rules.is_vhf else scope_of(rules.multipliers.scope(outside), band, contest_mode):
        worked = {each for each in worked if each.scope == scope}
    return MultipliersView(
        " ".join(filter(None, (sheet, group, scope))), tuple(_groups(scorer, worked, outside))
    )


def _groups(scorer: Scorer, worked: set[Multiplier], outside: bool) -> Iterator[Group]:
    rules, places = scorer.rules.multipliers, scorer.rules.places
    assert rules
    counted = rules.kinds(outside)
    for kind, name in _LISTED.items():
        if name in counted or f"other {name}" in counted:
            every = {rules.same_as.get(place.code, place.code) for place in places.of_kind(kind)}
            every |= {*places.states} if kind == "state" and name in counted else set()
            every |= rules.sections.keys() if kind == "section" else set()
            have, size = {m.code for m in worked if m.kind == kind}, max(map(len, every), default=0) + 2
            marked = (
                (f"{c}*".ljust(size), "good") if c in have else (c.ljust(size), "dim") for c in sorted(every)
            )
            title = plural(places.wording.area) if kind == "county" else name
            yield Group(f"{title.capitalize()} {len(have)}/{len(every)}", tuple(marked))
    for other, title in _OTHERS.items():
        for band in sorted(
            {m.scope for m in worked if m.kind == other}, key=lambda scope: (band_rank(scope), scope)
        ):
            on_it = [m for m in worked if (m.kind, m.scope) == (other, band)]
            names = sorted(m.label if other in ("dx", "sea") else m.code for m in on_it)
            where = (
                f" on {band_label(band)}"
                if scorer.rules.is_vhf and "band" in rules.per and other != "activated"
                else ""
            )
            yield Group(f"{title}{where}: {len(names)}", tuple((f"{name}* ", "good") for name in names))
    if needed := sorted(set(scorer.entry.colleges) - {m.code for m in worked if m.kind == "college"}):
        yield Group("Colleges needed", tuple((f"{call} ", "dim") for call in needed))
