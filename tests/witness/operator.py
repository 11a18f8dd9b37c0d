"""An operator's day: running and searching, by keyer and by hand, through every failure of the car's."""

import re

from tests.witness.band_run import run_the_bands
from tests.witness.qso import Manner, Worker
from tests.witness.verdict import BrokenPromiseError


class Operator:
    def __init__(self, cab, chance):
        self._cab, self._chance = cab, chance
        self._worker = Worker(cab, chance, self._restart)
        self._just_restarted = True

    def operate(self, contacts):
        """It gives the contacts that were completed."""
        worker = self._worker
        while len(worker.contacts) < contacts or worker.missed_enter:
            self._between_contacts()
            worker.work()
            if not worker.unlogged and self._cab.does("kills just after a key", 0.01):
                self._restart()
        worker.clear_the_line()
        return worker.contacts

    def _between_contacts(self):
        cab, chance, worker = self._cab, self._chance, self._worker
        if worker.missed_enter:
            cab.wait(1, 15)
            return
        if chance.random() < 0.7:
            cab.settle()
        cab.wait(1, chance.choice([10, 100, 400] if worker.left_over else [3, 3, 3, 3, 3, 20, 20, 120]))
        self._trouble_the_media()
        if self._just_restarted or cab.does("changes of band and manner", 0.12):
            self._change_manner()
        if cab.car.gps_is_dead and "GPS stale" in cab.screen() and cab.does("locations set by hand", 0.5):
            self._set_location()
        if not cab.has_cat and cab.media["disk"] == "ok" and cab.does("runs on the wrong band", 0.02):
            self._work_on_the_wrong_band()
        if cab.contest.station == "rover" and cab.media["disk"] == "ok" and cab.does("bands run", 0.1):
            worker.clear_the_line()
            cab.settle()
            run_the_bands(cab, worker, chance, self._restart)
            if self._just_restarted:
                self._change_manner()
        if worker.manner.running and not worker.manner.by_hand and chance.random() < 0.4:
            empty = not (worker.left_over or worker.unlogged)
            cab.expect("\n" if worker.manner.esm and empty else "<f1>", "(CQ|F1) .*")
            cab.wait(2, 5)

    def _trouble_the_media(self):
        cab, chance = self._cab, self._chance
        if cab.media["disk"] != "ok" and chance.random() < 0.2:
            cab.change_media()
        elif chance.random() < 0.04:
            others = ["ok", "ok", "full", "read-only"]
            disk = chance.choice(["slow", "hung", "full", "read-only", "read-only"])
            cab.change_media(disk=disk, stick=chance.choice(others), elsewhere=chance.choice(others))
        if chance.random() < (0.01 if cab.media["disk"] == "ok" else 0.15):
            cab.settle()
            self._restart()

    def _change_manner(self):
        cab, chance, worker = self._cab, self._chance, self._worker
        worker.clear_the_line()
        by_hand = chance.random() < 0.25
        worker.manner = Manner(chance.random() < 0.6, not by_hand and chance.random() < 0.6, by_hand)
        change_band = cab.turn_dial if cab.has_cat and chance.random() < 0.5 else cab.type_frequency
        self._set_switches()
        change_band(chance.choice(list(cab.contest.bands)), chance.random() < 0.4)
        if self._just_restarted:
            cab.wait(8)
            if re.search("GPS (stale|no fix)", cab.screen()):
                self._set_location()
        self._just_restarted = False

    def _set_switches(self):
        top, manner = self._cab.screen().splitlines()[0], self._worker.manner
        self._cab.type("<ctrl+u>" if ("RUN" in top) != manner.running else "")
        self._cab.type("<ctrl+e>" if ("ESM" in top) != manner.esm else "")

    def _set_location(self):
        self._cab.type(f"<ctrl+l>{self._cab.car.location}\n<ctrl+g>")
        self._cab.car.set_by_hand()

    def _restart(self):
        cab, worker = self._cab, self._worker
        unlogged, worker.unlogged, worker.left_over = worker.unlogged, None, ""
        if unlogged:
            unlogged.may_be_lost = not cab.keeps_the_line
        cab.cut_the_power()
        self._just_restarted = True
        self._set_switches()
        if "logs it, flagged" in cab.screen():
            cab.type("<ctrl+a>")
            cab.settle()
        elif unlogged and not unlogged.may_be_lost:
            raise BrokenPromiseError(1, f"{unlogged} was asked about, and is gone after the restart")

    def _work_on_the_wrong_band(self):
        cab, worker = self._cab, self._worker
        worker.clear_the_line()
        cab.turn_dial(
            self._chance.choice([band for band in cab.contest.bands if band != cab.band]), cab.phone
        )
        before, count = len(worker.contacts), self._chance.randint(1, 4)
        while len(worker.contacts) < before + count:
            cab.wait(2, 10)
            worker.work(calmly=True)
        worker.clear_the_line()
        cab.settle()
        cab.type(f"<ctrl+f>\t{'<up>' * (count - 1)}<ctrl+l><down><down>{cab.band}\n<escape>")
        cab.type(f"{cab.band} {'SSB' if cab.phone else 'CW'}\n")
        cab.settle()
