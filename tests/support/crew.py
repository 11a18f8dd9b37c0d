"""Several positions of one shared log, each a whole program, in this process and on loopback."""

import socket
from contextlib import ExitStack
from pathlib import Path

from click.testing import CliRunner

from fieldlog.cli.main import fieldlog
from fieldlog.services.sharing import share_log
from tests.support.headless import Headless, InstantKeyer
from tests.support.waiting import until


def free_address():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"127.0.0.1:{probe.getsockname()[1]}"


def sent(position):
    return {qso.call: int(qso.sent.serial) for qso in position.logged}


class Position(Headless):
    """Whatever is waited for at one position, the others go on running."""

    crew = ()

    def glance(self):
        for other in self.crew:
            if other is not self:
                other.program.update()
        return super().glance()

    @property
    def address(self):
        return str(until(lambda: self.program.update() or self.station.positions.view.reachable_at)[0])

    def go_apart(self):
        """Until its thread has ended, a position that is leaving still passes on what is logged."""
        positions = self.station.positions
        positions.stop()
        until(positions.wait_until_left)

    def come_back(self):
        self.station.positions.start()


class Crew(list):
    def __init__(self, names="RUN MULT", contest="cqp-2026", lines=(), keyers=False, **details):
        """The first shares the log, and the others are given only its address."""
        super().__init__()
        self._names, self._keyers, self._stack = names.split(), keyers, ExitStack()
        self._log = (contest, lines), {"location": "LASS", "category": "multi-multi"} | details

    def __enter__(self):
        with self._stack:
            for name in self._names:
                self.add(name)
            self._stack = self._stack.pop_all()
        return self

    def __exit__(self, *_):
        self._stack.close()

    def add(self, name):
        arguments, details = self._log
        position = Position(*arguments, keyer=InstantKeyer() if self._keyers else None, **details)
        position.flags, position.crew = {"position": name, "listen": free_address()}, self
        if self:
            position.path = Path(f"{name}.fieldlog")
            words = ["join", str(position.path), self.code, "--peer", self[0].address]
            joined = CliRunner().invoke(fieldlog, words, catch_exceptions=False)
            assert joined.exit_code == 0, joined.output
        else:
            self.code = share_log(position.path, print)
        self.append(self._stack.enter_context(position))
        self.in_step()
        return position

    def until(self, condition):
        def is_so():
            for position in self:
                position.program.update()
            return condition()

        return until(is_so, lambda: "\n".join(position.glance() for position in self))

    def in_step(self):
        """Each has every record, and has heard what every other is doing now."""

        def is_so():
            doing = {position.station.positions.own for position in self}
            records = [{x for x in each.station.logbook.log.lines if '"here"' not in x} for each in self]
            return all(held == records[0] for held in records) and all(
                {positions.own, *(peer.presence for peer in positions.view.peers)} == doing
                and not positions.out_of_step
                for positions in (position.station.positions for position in self)
            )

        self.until(is_so)
        return self

    def wait(self, seconds):
        for position in self:
            position.wait(seconds)
            position.program.update()
