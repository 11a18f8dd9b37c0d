"""The themes, and the style that each gives to a role in the panels' text.

Weight and reverse video carry the meaning too, for screens without colour.
"""

from functools import cache

from rich.style import Style
from textual.theme import Theme

# Paper, ink, dim ink, good, warning, bad, accent, a field's paper. Each has a close match among 16 colours.
_PALETTES = {
    "dark": ("#000000", "#ffffff", "#aaaaaa", "#55ff55", "#ffff55", "#ff5555", "#55ffff", "#262626"),
    "sunlight": ("#ffffff", "#000000", "#303030", "#005f00", "#8a3b00", "#b00000", "#0000aa", "#ffffff"),
    "night": ("#000000", "#f00000", "#c00000", "#ff3030", "#ff3030", "#ff3030", "#e00000", "#200000"),
}


def textual_theme(name: str) -> Theme:
    """The style sheets use these colours alone, never shades of them, which 16 colours would lose."""
    paper, ink, dim, good, warn, bad, accent, well = _PALETTES[name]
    return Theme(
        name,
        primary=accent,
        secondary=dim,
        accent=accent,
        success=good,
        warning=warn,
        error=bad,
        foreground=ink,
        background=paper,
        surface=well,
        panel=paper,
        dark=paper == "#000000",
    )


@cache
def styles(theme: str) -> dict[str, Style]:
    paper, ink, dim, good, warn, bad, accent, well = _PALETTES[theme]

    def style(color: str, background: str = paper, **attributes: bool) -> Style:
        return Style(color=color, bgcolor=background) + Style.parse(" ".join(attributes) or "none")

    return {
        "plain": style(ink),
        "dim": style(dim),
        "frame": style(dim),
        "strong": style(ink, bold=True),
        "title": style(accent, bold=True),
        "good": style(good, bold=True),
        "warn": style(warn, bold=True),
        "bad": style(bad, bold=True, reverse=True),
        "banner": style(good, bold=True, reverse=True),
        "caution": style(warn, bold=True, reverse=True),
        "bar": style(ink, reverse=True),
        "bar strong": style(ink, bold=True, reverse=True),
        "selected": style(accent, reverse=True),
        "field": style(ink, well, bold=True),
        "ghost": style(dim, well, italic=True),
        "cursor": style(accent, bold=True, reverse=True),
    }
