from fieldlog.network.sharing.addresses import Address
from fieldlog.network.sharing.messages import Presence, Status
from fieldlog.network.sharing.roster import Roster

ALIKE, OTHER = (1, 1), (2, 2)


def status(number, node="a", name="RUN", holds=ALIKE, **more):
    return Status(log="x", node=node, number=number, holds=holds, presence=Presence(name), **more)


def standings(roster, now):
    return [(peer.node, peer.standing) for peer in roster.peers(ALIKE, {}, now)]


def test_a_position_is_in_step_only_once_it_has_been_seen_to_be():
    roster, seen = Roster(), []
    for second, holds in enumerate([OTHER, ALIKE, OTHER, OTHER, OTHER, ALIKE, None, None, None, None, OTHER]):
        if holds:
            roster.hear(status(second, holds=holds), None, second, 0)
        seen += [standing for _, standing in standings(roster, second)]
    assert seen == ["catching up", *["in step"] * 3, "catching up", *["in step"] * 4, "lost", "catching up"]


def test_delays_do_not_show_as_a_clocks_offset():
    roster = Roster()
    for number, delay in enumerate([3, 0.01, 2.5]):
        roster.hear(status(number, time=1000 + number - 20), None, number, 1000 + number + delay)
    assert roster.peers(ALIKE, {}, 3)[0].clock_offset == -20


def test_old_news_is_ignored_even_after_a_goodbye():
    roster = Roster()
    assert roster.hear(status(5), None, 0, 0) and not roster.hear(status(4, name="OLD"), None, 0, 0)
    roster.hear(status(7, leaving=True), None, 0, 0)
    roster.hear(status(6), None, 0, 0)
    assert standings(roster, 0) == []


def test_a_position_that_was_cut_off_and_started_again_is_listed_once():
    roster = Roster()
    roster.hear(status(1, "before"), None, 0, 0)
    roster.hear(status(1, "other", "MULT"), None, 0, 0)
    roster.hear(status(1, "after"), None, 30, 0)
    assert standings(roster, 30) == [("other", "lost"), ("after", "in step")]


def test_so_is_one_that_came_back_under_another_name():
    roster, address = Roster(), Address("10.0.0.2", 7373)
    roster.hear(status(1, "before"), address, 0, 0)
    roster.hear(status(1, "after", "CW"), address, 1, 0)
    assert standings(roster, 1) == [("after", "in step")]


def test_a_clock_that_is_put_right_shows_so_at_once():
    roster = Roster()
    for number, slow in enumerate([3600, 3600, 0]):
        roster.hear(status(number, time=9000 + number), None, number, 9000 + number - slow)
    assert roster.peers(ALIKE, {}, 3)[0].clock_offset == 0
