"""Results go to standard output, and warnings to standard error."""

import json
from collections.abc import Iterable
from datetime import datetime

import click

from fieldlog.model.text import one_line


def say(lines: Iterable[str]) -> None:
    if text := "".join(f"{one_line(line)}\n" for line in lines):
        click.echo(text, nl=False)


def say_json(value: object) -> None:
    click.echo(json.dumps(value, default=_utc))


def _utc(moment: datetime) -> str:
    return f"{moment:%Y-%m-%dT%H:%M:%S}Z"


def warn(message: str) -> None:
    click.echo(one_line(message), err=True)
