"""A pretend Kenwood at the end of a pretend cable, for the demo."""

from fieldlog.devices.transports import Transport


class SimulatedKenwood(Transport):
    def __init__(self, hz: int) -> None:
        super().__init__()
        self._hz, self._mode, self._answer = hz, "3", ""

    def write(self, data: bytes) -> None:
        for command in data.decode().split(";"):
            name, value = command[:2], command[2:]
            if name == "FA" and value:
                self._hz = int(value)
            elif name == "MD" and value:
                self._mode = value
            elif not value:
                status = f"IF{self._hz:011}     +0000000000{self._mode}0000000;"
                self._answer += {"ID": "ID021;", "KY": "KY0;", "DA": "DA0;", "IF": status}.get(name, "")

    def read(self) -> bytes:
        answer, self._answer = self._answer, ""
        return answer.encode()

    def discard(self) -> None:
        self._answer = ""

    def close(self) -> None:
        self.discard()
