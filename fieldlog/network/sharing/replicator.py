"""Getting every record to every copy. New ones are pushed; whatever that misses is found and fetched.

It has no socket, thread or clock of its own, and needs no message to arrive, or to arrive once or in order.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from math import inf

from fieldlog.network.sharing.holdings import Holdings
from fieldlog.network.sharing.messages import Ask, Digest, Message, Records, Status, Summary, Want
from fieldlog.store.log import Log, Parsed
from fieldlog.store.records import HereRecord, LogRecord, is_local, is_well_formed, parse

LONGEST_RECORD = 100_000
_BATCH_BYTES, _GROUPS_AT_ONCE = 200_000, 64
_ANSWER_SECONDS = 4


@dataclass(slots=True)
class _Fetch:
    """From one peer."""

    asked_at: float = -inf  # while an answer is due
    wanted: dict[str, Digest] = field(default_factory=dict)
    summary: Digest | None = None  # of all that it held then

    @property
    def whole(self) -> Digest | None:
        return None if self.wanted else self.summary


class Replicator:
    def __init__(self, log: Log, node: str, deliver: Callable[[list[Parsed]], object]) -> None:
        """What is delivered must reach the log in the end, though it may be on another thread."""
        self.holdings = Holdings(log.lines)
        self.refused: Counter[str] = Counter()  # records, by the node that sent them
        self._log, self._node, self._deliver = log, node, deliver
        self._fetches: defaultdict[str, _Fetch] = defaultdict(_Fetch)
        self._taken: set[tuple[str, Digest]] = set()  # or one that lacks ours would be fetched for ever
        self._on_their_way: set[str] = set()  # delivered, and not yet in the log

    def news(self) -> Records | None:
        """What this position has added, for every peer. A great deal at once is left for them to fetch."""
        new = self.holdings.catch_up()
        own = [line for line in new if line not in self._on_their_way]
        self._on_their_way.difference_update(new)
        fits = 0 < sum(map(len, own)) <= _BATCH_BYTES
        return Records(log=self._log.id, node=self._node, lines=own) if fits else None

    def has_all_of(self, node: str) -> bool:
        """All that it held when it was last asked."""
        return self._fetches[node].whole is not None

    def answer(self, message: Message, now: float) -> Message | None:
        log, node, fetch = self._log.id, self._node, self._fetches[message.node]
        match message:
            case Ask():
                return Summary(log=log, node=node, holds=self.holdings.whole, groups=self.holdings.digests)
            case Want():
                return self._records_of(message.groups)
            case Status() if message.log and now - fetch.asked_at > _ANSWER_SECONDS:
                if message.holds not in (self.holdings.whole, fetch.whole):
                    fetch.asked_at = now
                    return Ask(log=log, node=node)
            case Summary() if message.log:
                fetch.wanted, fetch.summary = dict(message.groups), message.holds
                return self._want_more(fetch, now)
            case Records() if message.log:
                if records := list(self._sound(message.lines, message.node)):
                    self._deliver(records)
                self._taken.update(message.groups.items())
                if [group for group in message.groups if fetch.wanted.pop(group, None)]:
                    return self._want_more(fetch, now)
        return None

    def _want_more(self, fetch: _Fetch, now: float) -> Want | None:
        fetch.wanted = {
            group: digest
            for group, digest in fetch.wanted.items()
            if self.holdings.digests.get(group) != digest and (group, digest) not in self._taken
        }
        fetch.asked_at, groups = now if fetch.wanted else -inf, list(islice(fetch.wanted, _GROUPS_AT_ONCE))
        return Want(log=self._log.id, node=self._node, groups=groups) if groups else None

    def _records_of(self, groups: Iterable[str]) -> Records:
        lines, given, size = list[str](), dict[str, Digest](), 0
        for group in groups:
            more = [line for line in self.holdings.groups.get(group, ()) if len(line) <= LONGEST_RECORD]
            size += sum(map(len, more))
            if given and size > _BATCH_BYTES:
                break
            lines += more
            given[group] = self.holdings.digests.get(group, (0, 0))
        return Records(log=self._log.id, node=self._node, lines=lines, groups=given)

    def _sound(self, lines: Iterable[str], sender: str) -> Iterator[Parsed]:
        for line in lines:
            if line not in self._log and line not in self._on_their_way:
                try:
                    parsed = _checked(line, self._log.id)
                except ValueError:
                    self.refused[sender] += 1
                else:
                    self._on_their_way.add(line)
                    yield parsed


def _checked(line: str, log_id: str) -> Parsed:
    if len(line) > LONGEST_RECORD or not is_well_formed(line) or is_local(line):
        raise ValueError("no position sends such a record")
    record = parse(line)
    if isinstance(record, HereRecord) or (isinstance(record, LogRecord) and record.id != log_id):
        raise ValueError("it would change what this copy is")
    return line, record
