"""Whatever the network does to the messages, every copy ends as the same log and the same entry."""

import shutil
from dataclasses import replace
from datetime import timedelta
from itertools import permutations
from pathlib import Path
from random import Random

from hypothesis import example, given
from hypothesis import strategies as st

from fieldlog.formats.export import export
from fieldlog.network.sharing import messages
from fieldlog.network.sharing.messages import Status
from fieldlog.network.sharing.replicator import Replicator
from fieldlog.scoring.catalog import find_rules
from fieldlog.station.logbook.live_scores import LiveScores
from fieldlog.station.logbook.serials import Serials
from fieldlog.store import file
from fieldlog.store.log import Log, readable
from fieldlog.store.records import is_local
from tests.support.logs import entry, qsos, utc

RULES, START = find_rules("cqp-2026"), utc("2026-10-03 16:00")
FORMAT_1 = Path(__file__).parents[1] / "fixtures/format-1/run.fieldlog"
CALLS, PLACES = ["K1AAA", "K2AAA", "K6AAA"], ["MA", "NY", "KERN", "KERN/INYO"]
anyone, any_number = st.integers(0, 2), st.integers(0, 1000)
steps = st.lists(
    st.tuples(
        st.sampled_from(
            [
                *["log", "log", "call", "place", "time", "delete", "undelete", "undo", "entry", "beat"] * 2,
                "restart",
            ]
            + ["deliver"] * 8
            + ["repeat", "drop"] * 2
        ),
        anyone,
        any_number,
    ),
    min_size=15,
    max_size=70,
)


class Copy:
    """A position, less its screen and sockets. Its score is kept up as the records come."""

    def __init__(self, number, lines, skew):
        self.number, self.log, self.now = number, Log(readable(lines)), START + timedelta(seconds=skew)
        self.scores, self.steps = LiveScores(self.log, [RULES]), []
        self.replicator = Replicator(
            self.log, str(number), lambda records: self.follow(self.log.take(records))
        )

    def follow(self, changes):
        if self.scores.scorers[0].entry != self.log.entry:
            self.scores.start_afresh()
        self.scores.update(changes.qsos)

    def work(self, what, n):
        log, self.now = self.log, self.now + timedelta(seconds=n % 3)
        held = [records[0].qso for _, records in sorted(log.history.items())]
        old = held[n % len(held)] if held else None
        qso, first = old and log.current(old.id), len(log.lines)
        if what == "undo" and self.steps:
            self.follow(log.undo(self.steps.pop(), self.now, of_import=False))
        elif what == "log":
            (new,) = qsos("cqp-2026", [f"LASS {(7040, 14040)[n % 2]} CW {CALLS[n % 3]} {PLACES[n % 4]}"])
            self.follow(
                log.change(self.now, [replace(new, time=self.now, sent=replace(new.sent, serial=str(n % 9)))])
            )
        elif what == "entry" and n % 3 == 0:
            log.set_serial(1 + n % 4, self.now)
        elif what == "entry":
            log.set_entry(replace(log.entry, **{("club", "email")[n % 2]: f"x{n}"}), self.now)
            self.follow(log.take([]))
        elif what == "undelete" and old and not qso:
            self.follow(log.change(self.now, [old]))
        elif what == "delete" and qso:
            self.follow(log.change(self.now, delete=[qso]))
        elif qso and what in ("call", "place", "time"):
            edit = {
                "call": {"call": CALLS[n // 7 % 3]},
                "place": {"received": replace(qso.received, location=PLACES[n // 7 % 4])},
                "time": {"time": START + timedelta(minutes=n % 3)},
            }
            self.follow(log.change(self.now, [replace(qso, **edit[what])]))
        # An undo that is undone restores records, as importing a file again does.
        if what != "log" and (what != "undo" or n % 2):
            self.steps.append(range(first, len(log.lines)))

    def cabrillo(self):
        while self.scores.busy:
            self.scores.work()
        return export(self.scores.scorers[0], ["cabrillo"], Path("out"))[0].read_text()


class Air:
    def __init__(self, copies):
        self.copies, self.in_flight, self.now = copies, [], 0

    def send(self, sender, to, message):
        if message:
            self.in_flight.append((sender, to, messages.encode(message)))

    def push(self, sender):
        news = self.copies[sender].replicator.news()
        for to in {0, 1, 2} - {sender}:
            self.send(sender, to, news)

    def beat(self, sender, to):
        copy, self.now = self.copies[sender], self.now + 5
        self.send(sender, to, Status(log=copy.log.id, node=str(sender), holds=copy.replicator.holdings.whole))

    def deliver(self, sender, to, data):
        self.send(to, sender, self.copies[to].replicator.answer(messages.decode(data), self.now))
        self.push(to)


@given(
    steps, st.lists(st.sampled_from([0, 1, -90, 3600]), min_size=3, max_size=3), st.booleans(), st.randoms()
)
# Every push is lost, and each copy has as many records as the others.
@example([("log", who, who) for who in range(3)] + [("drop", 0, 0)] * 6, [0, 0, 0], False, Random(1))
# A deletion is undone and restored, and the two arrive the other way round.
@example(
    [("log", 0, 0), ("delete", 0, 0), ("undo", 0, 1), ("undo", 0, 0)] + [("deliver", 0, -1)] * 8,
    [0, 0, 0],
    False,
    Random(1),
)
def test_any_order_repetition_delay_and_loss_gives_one_log_and_one_entry(steps, skews, is_old, chance):
    if is_old:
        first = file.read(Path(shutil.copy(FORMAT_1, "old")))[0]
        first.adopt_format_1()
    else:
        first = Log.begin(entry("cqp-2026", station="mobile", location="LASS"), RULES.source)
    air = Air(copies := [Copy(number, first.lines, skew) for number, skew in enumerate(skews)])
    for what, who, n in steps:
        if what == "beat":
            air.beat(who, (who + 1 + n % 2) % 3)
        elif what == "restart":
            copies[who] = Copy(who, copies[who].log.lines, skews[n % 3])
            copies[who].replicator.news()
        elif what not in ("deliver", "repeat", "drop"):
            copies[who].work(what, n)
            air.push(who)
        elif air.in_flight:
            at = n % len(air.in_flight)
            message = air.in_flight[at] if what == "repeat" else air.in_flight.pop(at)
            if what != "drop":
                air.deliver(*message)
    written = sorted({line for copy in copies for line in copy.log.lines if not is_local(line)})
    for sender, to in list(permutations(range(3), 2)) * 2:
        air.push(sender)
        air.beat(sender, to)
        while air.in_flight:
            air.deliver(*air.in_flight.pop(chance.randrange(len(air.in_flight))))
    outsider = Copy(3, chance.sample(written * 2, 2 * len(written)), 0)  # scored from scratch
    for copy in copies:
        assert sorted(line for line in copy.log.lines if not is_local(line)) == written
        assert (copy.log.qsos, copy.log.entry) == (outsider.log.qsos, outsider.log.entry)
        assert Serials(copy.log).next == Serials(outsider.log).next
        assert copy.cabrillo() == outsider.cabrillo()
        assert copy.scores.scorers[0].rows == outsider.scores.scorers[0].rows
