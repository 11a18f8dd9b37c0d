"""The commands that let several positions share a log."""

from contextlib import closing
from pathlib import Path

import click

from fieldlog.cli import options
from fieldlog.cli.output import say, say_json, warn
from fieldlog.model.text import counted


@click.command()
@click.argument("log", type=options.PATH)
@click.option("--stop", is_flag=True, help="Log alone again. The code is kept.")
@options.as_json
def share(log: Path, stop: bool, as_json: bool) -> None:
    """Let other positions share a log, and print its join code.

    It is on the network only while it is open on the operating screen.
    """
    from fieldlog.services.sharing import share_log, stop_sharing

    if stop:
        stop_sharing(log)
    code = None if stop else share_log(log, warn)
    if as_json:
        say_json({"code": code})
    elif code:
        say([f"The join code is {code}", f"Others can join while {log} is open with `fieldlog run`."])
    else:
        say([f"{log} is no longer shared."])


@click.command()
@click.argument("log", type=options.PATH)
@click.argument("code", nargs=-1, required=True, metavar="CODE")
@options.peer
def join(log: Path, code: tuple[str, ...], peer: tuple[str, ...]) -> None:
    """Fetch a copy of a shared log into LOG."""
    from fieldlog.network.sharing.addresses import parse_peers, stays_on_loopback
    from fieldlog.network.sharing.code import read_code
    from fieldlog.network.sharing.directory import Directory
    from fieldlog.network.sharing.joining import Joining
    from fieldlog.services.sharing import joined_by, keep_joined
    from fieldlog.settings.recent import remember
    from fieldlog.store import file
    from fieldlog.store.records import is_change

    preferences = options.preferences({"peer": peer})
    peers, join_code = parse_peers(preferences.current.peer), read_code("".join(code))
    if log.exists():
        file.read(log)  # better heard of now than after the wait
    with closing(Directory(peers, search=not (peer or stays_on_loopback(peers)))) as directory:
        fetched = Joining(join_code).fetch(lambda: directory.addresses(""))
    kept = keep_joined(log, fetched, joined_by(join_code, peers if peer else []), warn)
    remember(log)
    qsos = counted(len(kept.qsos), "QSO")
    say([f"Joined {kept.entry.call}'s log for {kept.entry.contest}: {log} has {qsos}."])
    if any(is_change(line) and line not in fetched for line in kept.lines):
        say([f"Some of that is only in {log}. The others get it when you open it with `fieldlog run`."])
