"""The frame of a self-contained page, which asks nothing of the network."""

from collections.abc import Iterable, Sequence
from html import escape

from fieldlog.model.text import one_line

WIDTH = 900
_STYLE = """
body { font: 16px/1.4 system-ui, sans-serif; color: #1b1f24; max-width: 900px; margin: 2em auto }
h1 { margin-bottom: 0 } h2 { margin-top: 1.6em } p { color: #4a525c }
pre { overflow-x: auto; font-size: 14px }
.figures b { font-size: 28px; color: #1b1f24 } .figures span { margin-right: 1.6em; white-space: nowrap }
svg { width: 100%; height: auto } text { font-size: 11px; text-anchor: middle; fill: #39414b }
.area { fill: #f4f5f7; stroke: #a3abb5; stroke-width: .7; fill-rule: evenodd }
.under { fill: none; stroke: #c9ced6; stroke-width: .5 }
.activated { fill: #8fd19e; stroke: #4d7f59; background: #8fd19e }
.short { fill: #ffd27a; background: #ffd27a }
.worked { fill: #c5def7; background: #c5def7 } .key { padding: .1em .6em; margin-right: .5em; color: #1b1f24 }
.track { fill: none; stroke: #c62828; stroke-width: 2; stroke-linejoin: round } .bar { fill: #3b78b8 }
.start { fill: #c62828; stroke: #fff; stroke-width: 2 }
table { border-collapse: collapse } .n { text-align: right }
th, td { padding: .25em .9em; border-bottom: 1px solid #dde1e6; text-align: left }
"""


def as_text(value: object) -> str:
    return escape(one_line(f"{value:,}" if isinstance(value, int) else str(value)))


def page(title: str, body: Iterable[str]) -> str:
    """The title is text, and the body is HTML."""
    return "\n".join(
        [
            '<!doctype html><html lang="en"><meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f"<title>{as_text(title)}</title><style>{_STYLE}</style><h1>{as_text(title)}</h1>",
            *body,
            "</html>\n",
        ]
    )


def table_row(tag: str, cells: Sequence[object], are_numbers: Sequence[bool]) -> str:
    kinds = [' class="n"' if is_number else "" for is_number in are_numbers]
    return "<tr>" + "".join(f"<{tag}{k}>{as_text(c)}</{tag}>" for c, k in zip(cells, kinds, strict=True))
