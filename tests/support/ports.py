"""The far end of a serial cable: a pty behind a name that stays the same across a replug."""

import os
import pty
import select
import termios
import threading
import time
import tty
from contextlib import suppress
from pathlib import Path


class FakeDevice:
    """Subclasses answer in `hear`. Setting `spoil` passes every answer through it first."""

    def __init__(self, name="port"):
        self.path = str(Path(name).absolute())
        self.heard = b""
        self.heard_at = 0.0
        self.deaf = False
        self.spoil = lambda answer: answer
        self._thread = None

    def __enter__(self):
        self.plug_in()
        return self

    def __exit__(self, *_):
        self.unplug()

    def plug_in(self):
        self._master, self._slave = pty.openpty()
        tty.setraw(self._slave)
        os.set_blocking(self._master, False)
        Path(self.path).symlink_to(os.ttyname(self._slave))
        self._unplugged = threading.Event()
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._thread.start()

    def unplug(self):
        if self._thread:
            self._unplugged.set()
            self._thread.join()
            self._thread = None
            Path(self.path).unlink()
            os.close(self._master)
            os.close(self._slave)

    @property
    def baud(self):
        """As termios numbers it."""
        return termios.tcgetattr(self._slave)[5]

    def say(self, data):
        with suppress(BlockingIOError):
            os.write(self._master, self.spoil(data))

    def _serve(self):
        while not self._unplugged.is_set():
            if select.select([self._master], [], [], 0.02)[0]:
                data = os.read(self._master, 4096)
                self.heard, self.heard_at = self.heard + data, time.monotonic()
                if not self.deaf:
                    self.hear(data)
            self.idle()

    def hear(self, data):
        pass

    def idle(self):
        pass
