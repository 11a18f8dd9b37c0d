"""Whether a copy of a log is shared, and by what code. It is in the state, so in no mirror or export."""

from typing import NamedTuple

from fieldlog.store.file import State

KEY = "sharing"


class Membership(NamedTuple):
    code: str = ""  # it is kept while sharing is off, so that the others' code still holds afterwards
    on: bool = False
    peers: str = ""  # the addresses that were typed to join it

    @classmethod
    def of(cls, state: State) -> "Membership":
        return cls(**{name: value for name, value in state.get(KEY, {}).items() if name in cls._fields})

    def state(self) -> State:
        return {KEY: self._asdict()}
