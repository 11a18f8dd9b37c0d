"""The real gpsd, rigctld and rotctld, on loopback."""

import re
import signal
import socket
import subprocess
from pathlib import Path

from tests.support.waiting import until


def free_port(kind=socket.SOCK_STREAM):
    with socket.socket(type=kind) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class _Daemon:
    def __init__(self):
        self.port = free_port()
        self.output = Path(f"{self.scheme}.txt").absolute()
        self.spec = f"{self.scheme}://127.0.0.1:{self.port}"

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.kill()

    def start(self):
        with self.output.open("ab") as output:
            self.process = subprocess.Popen(self.command(), stdout=output, stderr=output)
        until(self._listening, self.output.read_text)

    def _listening(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    def kill(self):
        self.process.kill()
        self.process.wait()

    def hang(self):
        self.process.send_signal(signal.SIGSTOP)

    def resume(self):
        self.process.send_signal(signal.SIGCONT)


class Gpsd(_Daemon):
    scheme = "gpsd"

    def __init__(self, *devices):
        super().__init__()
        self._devices = [str(Path(device).resolve()) for device in devices]

    def command(self):
        return ["gpsd", "-N", "-n", "-b", "-S", str(self.port), *self._devices]


class Rigctld(_Daemon):
    scheme = "rigctld"

    def __init__(self, *rig):
        super().__init__()
        self._rig = rig or ("-m", "1", "-P", "RIG")

    def command(self):
        return ["rigctld", *self._rig, "-T", "127.0.0.1", "-t", str(self.port)]

    def _listening(self):
        """The one connection is kept: as rigctld 4.5 tidies up after a client, it can close the next one."""
        self._connection = socket.socket()
        if self._connection.connect_ex(("127.0.0.1", self.port)):
            self._connection.close()
            return False
        self._connection.settimeout(20)
        return True

    def kill(self):
        super().kill()
        self._connection.close()

    def ask(self, command):
        self._connection.sendall(f"{command}\n".encode())
        return self._connection.recv(1000).decode().split()


class Rotctld(Rigctld):
    """Hamlib's dummy rotator turns at 6 degrees a second."""

    scheme = "rotctld"

    def __init__(self, *options):
        super().__init__("-m", "1", *options)

    def command(self):
        return ["rotctld", *self._rig, "-vvvvv", "-T", "127.0.0.1", "-t", str(self.port)]

    @property
    def azimuth(self):
        return float(self.ask("p")[0])

    @property
    def told(self):
        """Each azimuth that it has been asked to turn to, from its own trace."""
        return [
            float(each)
            for each in re.findall(r"rot_set_position called az=(\S+)", self.output.read_text("latin-1"))
        ]
