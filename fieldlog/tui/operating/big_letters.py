"""Letters three lines tall, for a location that can be read from the driver's seat."""

from functools import lru_cache

# Five rows of dots each.
_FONT = dict(
    item.split("=")
    for item in """
    A=.#.,#.#,###,#.#,#.# B=##.,#.#,##.,#.#,##. C=.##,#..,#..,#..,.## D=##.,#.#,#.#,#.#,##.
    E=###,#..,##.,#..,### F=###,#..,##.,#..,#.. G=.###,#...,#.##,#..#,.### H=#.#,#.#,###,#.#,#.#
    I=###,.#.,.#.,.#.,### J=..#,..#,..#,#.#,.#. K=#..#,#.#.,##..,#.#.,#..# L=#..,#..,#..,#..,###
    M=#...#,##.##,#.#.#,#...#,#...# N=#..#,##.#,#.##,#..#,#..# O=.##.,#..#,#..#,#..#,.##.
    P=###,#.#,###,#..,#.. Q=.##.,#..#,#..#,#.#.,.#.# R=##.,#.#,##.,#.#,#.# S=.##,#..,.#.,..#,##.
    T=###,.#.,.#.,.#.,.#. U=#.#,#.#,#.#,#.#,### V=#.#,#.#,#.#,#.#,.#. W=#...#,#...#,#.#.#,##.##,#...#
    X=#.#,#.#,.#.,#.#,#.# Y=#.#,#.#,.#.,.#.,.#. Z=###,..#,.#.,#..,### 0=###,#.#,#.#,#.#,###
    1=.#.,##.,.#.,.#.,### 2=###,..#,###,#..,### 3=###,..#,.##,..#,### 4=#.#,#.#,###,..#,..#
    5=###,#..,###,..#,### 6=###,#..,###,#.#,### 7=###,..#,..#,..#,..# 8=###,#.#,###,#.#,###
    9=###,#.#,###,..#,### /=..#,..#,.#.,#..,#.. ?=###,..#,.##,...,.#.
    """.split()  # noqa: SIM905
)
_HALVES = {"##": "█", "#.": "▀", ".#": "▄", "..": " "}


@lru_cache(maxsize=32)
def big(text: str, double: bool = False) -> list[str]:
    """Three lines, or five when doubled."""
    letters = [_FONT.get(character, _FONT["?"]).split(",") for character in text]
    rows = [".".join(letter[row] for letter in letters) for row in range(5)]
    if double:
        return [row.replace("#", "██").replace(".", "  ") for row in rows]
    rows.insert(0, "." * len(rows[0]))
    return ["".join(_HALVES[a + b] for a, b in zip(*rows[at : at + 2], strict=True)) for at in (0, 2, 4)]
