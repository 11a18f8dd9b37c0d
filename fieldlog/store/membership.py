"""Whether a copy of a log is shared, and by what code. It is in the state, so in no mirror or export."""

from typing import NamedTuple

from fieldlog.store.file import State

KEY = "sharing"
CODE_IS_LOST = "A mirror has no join code. To share this log again, type it under Share."


class Membership(NamedTuple):
    code: str = ""  # it is kept while sharing is off, so that the others' code still holds afterwards
    on: bool = False
    peers: str = ""  # the addresses that were typed to join it
    code_is_lost: bool = False  # it was recovered from a mirror alone

    @classmethod
    def of(cls, state: State) -> "Membership":
        return cls(**{name: value for name, value in state.get(KEY, {}).items() if name in cls._fields})

    def state(self) -> State:
        return {KEY: self._asdict()}
