"""One QSO, worked as the manual says and with all the usual mistakes."""

import re
from dataclasses import dataclass

from tests.witness.scene import Stations
from tests.witness.verdict import BrokenPromiseError, Contact

_CUT = str.maketrans("09", "TN")
_FILL = r"(\w+ )?(QTH\?|GRID\?|NR\?)|F8"


@dataclass(frozen=True)
class Manner:
    running: bool = True
    esm: bool = False
    by_hand: bool = False  # microphone or paddle: the operator reads the exchange off the screen


class Worker:
    def __init__(self, cab, chance, restart):
        self.contacts, self.manner = [], Manner()
        self.left_over = ""  # a call that is still on the line
        self.unlogged = None  # a contact whose question, or whose Enter, was missed
        self._cab, self._chance, self._restart = cab, chance, restart
        self.stations = Stations(cab.contest, chance)
        self._in_call_field, self._repeated_at = True, -999
        self._copied_first = False  # the call that is left over has its exchange after it

    @property
    def missed_enter(self):
        return bool(self.unlogged and not self.unlogged.asked)

    @property
    def repeated_lately(self):
        return self._cab.now - self._repeated_at <= 30

    def clear_the_line(self):
        if self.unlogged:
            self._cab.type("<ctrl+a>")
            self._has_gone_in()
        elif self.left_over:
            self._cab.type("<ctrl+w>")
        self.left_over, self._copied_first = "", False

    def work(self, calmly=False):
        """Calmly is with no power cut and no turn of the dial, and without missing Enter."""
        cab, manner, follows_at_once = self._cab, self.manner, self.missed_enter
        may_be_twin = self.unlogged and self.unlogged.asked and manner.by_hand and manner.running
        twin = may_be_twin and cab.does("like calls after a missed question", 0.5)
        call, exchange = self.stations.next(cab.now, self.unlogged.call if twin else "")
        if twin and "serial" in exchange and exchange["serial"] == self.unlogged.received["serial"]:
            exchange["serial"] += "1"  # or its keys are those of a line typed again to correct the call
        contact = Contact(call, cab.now, received=exchange, typed_from=cab.now)
        contact.may_be_flagged = manner.by_hand and self.repeated_lately
        if twin or (follows_at_once and manner.by_hand):
            cab.type(f"{call} ")
            self.say_it(contact)
            cab.wait(2, 9)
            cab.type(f"{' '.join(exchange.values())}\n")
            self._has_gone_in()
            self.completed(contact)
            return
        if cab.does("busted calls", 0.15):
            contact.call = self.stations.miscopied(call)
        self._enter_call(contact)
        if not (self._answer(contact, call) if manner.running else self._call(contact)):
            return
        cab.wait(2, 9)
        if not manner.by_hand and cab.does("repeats asked of us", 0.1):
            cab.wait(0, 45)
            self._key(contact, "<f7>" if contact.given and self._chance.random() < 0.5 else "<f2>")
        if cab.does("calls abandoned", 0.06):
            self.left_over = contact.call
        elif calmly or self._outlives_a_cut(contact):
            self._copy(contact, call, calmly)

    def _enter_call(self, contact):
        cab, chance, old, keys = self._cab, self._chance, self.left_over, contact.call
        in_call_field, self.left_over = not self.unlogged, ""
        copied, self._copied_first = self._copied_first, False
        if old and cab.does("leftover calls typed over", 0.7):
            if copied:
                keys, in_call_field = f" {keys}", False
            elif self._in_call_field and old[0] == keys[0]:
                keys = "<end>" + "<backspace>" * (len(old) - 1) + keys[1:]
            elif chance.random() < 0.5:
                keys = "<end>" + "<backspace>" * (len(old) + 2) + keys
            else:
                keys, in_call_field = f" {keys}" if self._in_call_field else keys, False
        elif old:
            keys = f"<ctrl+w>{keys}"
        elif self.manner.esm and self.manner.running and not self.unlogged and cab.does("partial calls", 0.1):
            part = f"{keys[:-2]}?"
            cab.expect(f"{part}\n", "" if cab.phone else re.escape(part))
            cab.wait(2, 6)
            keys = chance.choice([keys[-2:], f"<backspace>{keys[-2:]}", keys])
        cab.type(keys, cab.does("bursts typed ahead", 0.2))
        self._in_call_field = in_call_field

    def _answer(self, contact, call):
        """False for a dupe that is turned away."""
        cab, manner = self._cab, self.manner
        self._in_call_field &= not (manner.esm or manner.by_hand)
        if manner.by_hand:
            cab.type(" ")
            self._has_gone_in()
            self.say_it(contact)
            return True
        heard = cab.press("\n" if manner.esm else "<insert>")
        self._has_gone_in()
        if re.search("QSO B4|F6", heard):
            if not cab.does("dupes worked anyway", 0.3):
                self.left_over = contact.call
                return False
            heard = cab.press("\n")
        self._hear(contact, heard)
        if manner.esm and contact.call != call and self._chance.random() < 0.5:
            cab.wait(2, 5)
            cab.expect(f"{call}\n", "" if cab.phone else call)
            contact.call = call
        return True

    def _call(self, contact):
        """False if the station never comes back."""
        cab, manner = self._cab, self.manner
        if manner.by_hand:
            cab.type(" ")
        self._in_call_field = manner.esm or (self._in_call_field and not manner.by_hand)
        for _ in range(self._chance.choice([1, 1, 2, 3, 12])):
            if not manner.by_hand:
                heard = cab.expect("\n" if manner.esm else "<f4>", "W0ABC(/R)?|F4|")
                if not heard:  # Enter does not call a dupe
                    cab.expect("<f4>", "W0ABC(/R)?|F4")
            self._has_gone_in()
            cab.wait(4, 10)
        if cab.now - contact.typed_from > 60:
            contact.typed_from = cab.now
        if cab.does("stations never raised", 0.15):
            if not manner.by_hand and cab.does("exchanges copied from a station never raised", 0.3):
                cab.expect(f" {' '.join(contact.received.values())}<f4>", "W0ABC(/R)?|F4")
                self._copied_first = True
            self.left_over = contact.call
            return False
        return True

    def _outlives_a_cut(self, contact):
        cab = self._cab
        if self.manner.by_hand or not contact.given or not cab.does("kills in mid-QSO", 0.008):
            return True
        cab.settle()
        sound = cab.keeps_the_line
        self._restart()
        if sound and f"Ctrl+W brings back {contact.call}" not in cab.screen():
            raise BrokenPromiseError(1, f"{contact} is not offered after the restart")
        cab.type("<ctrl+w>" if sound else "")
        self._in_call_field = False
        return sound

    def _copy(self, contact, call, calmly):
        cab, manner, chance = self._cab, self.manner, self._chance
        last_word = manner.esm and not manner.running  # the exchange goes with Enter
        slip = cab.does("questions", 0.12)
        missed = slip and cab.does("questions missed", 0.6)
        typed = self._exchange_typed(contact, slip)
        if contact.call != call and chance.random() < 0.9:
            whole = " ".join(contact.received.values())
            typed = chance.choice([f"{call} {typed or whole}", f"{typed or whole} {call}"])
            contact.call = call
        space = " " if (self._in_call_field and not (last_word and typed)) or chance.random() < 0.2 else ""
        if typed and manner.running and not manner.by_hand and cab.does("fills asked in mid-word", 0.08):
            begun = next(iter(contact.received.values()))[0]
            cab.expect(f"{' ' if self._in_call_field else ''}{begun}<f8>", r"AGN\?|F8")
            cab.wait(2, 6)
            space = ""
        # After a long wait, any key holds the location again before it is read out.
        cab.type(space + typed or (" " if manner.by_hand else ""), cab.does("bursts typed ahead", 0.2))
        if manner.by_hand and not manner.running:
            self.say_it(contact)
            cab.wait(2, 6)
        elif not manner.running and (missed or not last_word):
            self._key(contact, "<f2>")
        if (
            cab.has_cat
            and typed
            and not (manner.esm or calmly)
            and cab.does("dials turned before Enter", 0.05)
        ):
            cab.turn_dial(chance.choice(list(cab.contest.bands)), cab.phone)
            cab.wait(1, 20)
        ends_plainly = typed.rpartition(" ")[2] == contact.received["location"] and call not in typed
        may_miss_enter = manner.running and ends_plainly and not (manner.esm or calmly)
        if slip:
            cab.expect("\n", _FILL if manner.esm else "")
            if missed:
                contact.received["location"], contact.asked = self._slip, True
                self.completed(contact, logged=False)
                return
            cab.wait(2, 20)
            cab.type(contact.received["location"])
        elif may_miss_enter and cab.does("Enters missed", 0.05):
            self.completed(contact, logged=False)
            return
        self._finish(contact, last_word)

    def _finish(self, contact, last_word):
        cab, manner = self._cab, self.manner
        if last_word and not contact.given:
            self._key(contact, "\n")
        else:
            cab.expect("\n", r"(\w+ )?TU W0ABC(/R)?|F3" if manner.esm and manner.running else "")
        self.completed(contact)
        if (
            not manner.by_hand
            and contact.given["band"] == cab.band
            and cab.does("repeats asked after logging", 0.05)
        ):
            cab.wait(1, 30)
            self._key(contact, "<f2>")
            self._repeated_at = cab.now

    def _exchange_typed(self, contact, slip):
        """However it is typed, the last value of each part is the one in `contact`."""
        cab, chance, exchange = self._cab, self._chance, dict(contact.received)
        if slip:
            return " ".join((exchange | {"location": self._slip}).values())
        if cab.filled_in() == exchange and chance.random() < 0.7:
            return ""
        if exchange.get("serial", "599") != "599" and cab.does("cut numbers", 0.2):
            exchange["serial"] = exchange["serial"].zfill(3).translate(_CUT)
        words, part = list(exchange.values()), chance.choice(list(exchange))
        if cab.does("parts retyped", 0.15):
            wrong = {
                "serial": "77",
                "name": f"{exchange[part]}E",
                "location": chance.choice(cab.contest.theirs),
            }
            words = [*(exchange | {part: wrong[part]}).values(), exchange[part]]
        elif cab.does("parts repeated", 0.1):
            words.insert(words.index(exchange[part]), exchange[part])
        elif cab.does("slips rubbed out", 0.1):
            words[-1] += "Q<backspace>"
        elif "serial" in exchange and cab.does("parts out of order", 0.1):
            words.reverse()
        if cab.does("reports out of habit", 0.15):
            words.insert(0, chance.choice(["59"] if cab.phone else ["599", "5NN", "ENN"]))
        return " ".join(words)

    @property
    def _slip(self):
        return "DM7" if self._cab.contest.station == "rover" else "XQ"

    def _key(self, contact, keys):
        self._hear(contact, self._cab.press(keys))

    def _hear(self, contact, heard):
        """A recording has no number in it, so the operator says the one on the screen."""
        cab, words = self._cab, heard.split()
        location = next((word for word in words if word in cab.contest.sides), None)
        if not location:
            raise BrokenPromiseError(2, f"{heard!r} was keyed in place of the exchange for {contact}")
        given = {"location": location}
        if serial := next((word for word in words if word.isdigit()), ""):
            given["serial"] = str(int(serial))
        elif "serial" in cab.contest.parts and "serial" not in contact.given:
            given["serial"] = cab.serial_on_screen
        self._give(contact, given)

    def say_it(self, contact):
        self._give(contact, self._cab.to_send())

    def _give(self, contact, given):
        cab, location = self._cab, given["location"]
        finishing = contact.given.get("location") == location
        if (
            not finishing
            and location != cab.car.location
            and cab.car.last_in.get(location, -999) < contact.typed_from - 60
        ):
            raise BrokenPromiseError(4, f"{location} went to {contact.call} from {cab.car.location}")
        cab.counts["QSOs finished across a line"] += location != cab.car.location
        contact.given |= given | {"band": cab.band}

    def completed(self, contact, logged=True):
        contact.ended, contact.doubtful = self._cab.now, not logged
        self.contacts.append(contact)
        if logged:
            self._cab.unconfirmed.append(contact)
        else:
            self.unlogged = contact

    def _has_gone_in(self):
        if contact := self.unlogged:
            contact.ended = contact.ended if contact.asked else self._cab.now
            self._cab.unconfirmed.append(contact)
        self.unlogged = None
