"""A log's records in small groups, so that two copies can find where they differ without listing them all."""

import re

from fieldlog.network.sharing.messages import Digest
from fieldlog.store.records import is_local

_NUMBERED = re.compile(r'\{"record":"[^"]*","writer":"([0-9a-f]{1,32})","seq":([0-9]{1,16})[,}]')
_GROUP_SIZE = 32


class Holdings:
    def __init__(self, lines: list[str]) -> None:
        """It follows that list, which another thread may add to."""
        self.whole: Digest = 0, 0
        self.digests: dict[str, Digest] = {}
        self.groups: dict[str, list[str]] = {}
        self._lines, self._counted = lines, 0

    def catch_up(self) -> list[str]:
        """It gives the new records."""
        new = self._lines[self._counted :]
        self._counted += len(new)
        shared = [line for line in new if not is_local(line)]
        for line in shared:
            group, checksum = _group_of(line), int(line[-10:-2], 16)
            count, total = self.digests.get(group, (0, 0))
            self.digests[group] = count + 1, total + checksum
            self.whole = self.whole[0] + 1, self.whole[1] + checksum
            self.groups.setdefault(group, []).append(line)
        return shared


def _group_of(line: str) -> str:
    """Format 1's records have no writer, and go by their checksums."""
    match = _NUMBERED.match(line)
    return f"{match[1]}.{int(match[2]) // _GROUP_SIZE}" if match else line[-10:-8]
