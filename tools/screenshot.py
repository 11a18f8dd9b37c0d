"""Draws docs/screen.svg from the demo, running in a real pty: python -m tools.screenshot"""

import os
import re
import tempfile
from html import escape
from itertools import groupby
from pathlib import Path

from tests.support.terminal import Terminal

WIDE, TALL = 9, 18  # a character, in pixels
BLOCKS = {"█": (0, 1, 1), "▀": (0, 0.5, 1), "▄": (0.5, 0.5, 1), "░": (0, 1, 0.25)}  # top, height, opacity
LINES = {"─": "lr", "│": "ud", "┌": "rd", "┐": "ld", "└": "ru", "┘": "lu"}
ARMS = {"l": f"h{-WIDE / 2}", "r": f"h{WIDE / 2}", "u": f"v{-TALL / 2}", "d": f"v{TALL / 2}"}


def shapes(text: str, left: int, top: int, ink: str, bold: bool) -> str:
    """Blocks and lines are drawn, not typeset, so that they join up in any font."""
    drawn = ""
    for x, character in zip(range(left, 10**4, WIDE), text, strict=False):
        if character in BLOCKS:
            down, height, opacity = BLOCKS[character]
            box = f"M{x} {top + down * TALL}h{WIDE}v{height * TALL}h-{WIDE}z"
            drawn += f'<path d="{box}" fill="#{ink}" opacity="{opacity}"/>'
        elif character in LINES:
            arms = "".join(f"M{x + WIDE / 2} {top + TALL / 2}{ARMS[arm]}" for arm in LINES[character])
            drawn += f'<path d="{arms}" stroke="#{ink}"/>'
    weight = ' font-weight="bold"' if bold else ""
    for word in re.finditer(f"[^ {''.join([*BLOCKS, *LINES])}]+", text):
        at = f'x="{left + word.start() * WIDE}" y="{top + 14}"'
        drawn += f'<text {at} fill="#{ink}"{weight}>{escape(word[0])}</text>'
    return drawn


def svg(terminal: Terminal) -> str:
    screen, parts = terminal.screen, []
    for y in range(screen.lines):
        x, cells = 0, [screen.buffer[y][column] for column in range(screen.columns)]
        for (fg, bg, reverse, bold), run in groupby(cells, lambda c: (c.fg, c.bg, c.reverse, c.bold)):
            text, (ink, paper) = "".join(cell.data for cell in run), (bg, fg) if reverse else (fg, bg)
            parts.append(f'<path d="M{x} {y * TALL}h{len(text) * WIDE}v{TALL}H{x}z" fill="#{paper}"/>')
            parts.append(shapes(text, x, y * TALL, ink, bold))
            x += len(text) * WIDE
    size = f'width="{screen.columns * WIDE}" height="{screen.lines * TALL}"'
    font = 'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="15"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font} shape-rendering="crispEdges">'
    return "\n".join([head, *filter(None, parts), "</svg>\n"])


def answer_callers(terminal: Terminal, count: int) -> None:
    for _ in range(count):
        caller = terminal.text.partition("Calling you: ")[2].partition("  ")[0]
        terminal.type(f"{caller}\n")
        terminal.until(lambda caller=caller: f"Calling you: {caller}" not in terminal.text)


if __name__ == "__main__":
    os.environ.pop("NO_COLOR", None)
    with tempfile.TemporaryDirectory() as home, Terminal("demo", FIELDLOG_HOME=home) as demo:
        demo.shows("Send: PAT ELP")
        answer_callers(demo, 12)
        demo.shows("NOW IN TEL", seconds=60)
        answer_callers(demo, 4)
        demo.type("AF0S")
        demo.shows("Worked from ELP")
        (Path(__file__).parents[1] / "docs/screen.svg").write_text(svg(demo), "utf-8")
