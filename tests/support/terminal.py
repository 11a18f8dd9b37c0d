"""A real process on a real pty, with its screen emulated."""

import fcntl
import os
import pty
import select
import signal
import struct
import subprocess
import sys
import termios
import time

import pyte

FIELDLOG = [sys.executable, "-m", "fieldlog"]


class _Screen(pyte.Screen):
    def report_device_status(self, *args, **kwargs):
        pass

    def select_graphic_rendition(self, *attributes, private=False):
        super().select_graphic_rendition(*attributes)


class Terminal:
    def __init__(self, *words, program=FIELDLOG, size=(80, 24), **environment):
        self.screen = _Screen(*size)
        self.output = b""
        self._stream = pyte.ByteStream(self.screen)
        self.fd, child = pty.openpty()
        self._set_size(*size)
        inherited = {key: value for key, value in os.environ.items() if key not in ("COLUMNS", "LINES")}
        # The shell makes the pty the child's controlling terminal by opening it, so that resizes reach it.
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" <>"$0" >&0 2>&0', os.ttyname(child), *program, *map(str, words)],
            start_new_session=True,
            env=inherited
            | {"TERM": "xterm-256color", "COLORTERM": "truecolor", "LANG": "C.UTF-8"}
            | environment,
        )
        self._child = child

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill()
        os.close(self._child)
        if self.fd is not None:
            os.close(self.fd)

    def _set_size(self, columns, rows):
        fcntl.ioctl(self.fd, termios.TIOCSWINSZ, struct.pack("HHHH", rows, columns, 0, 0))

    def resize(self, columns, rows):
        self.screen.resize(rows, columns)
        self._set_size(columns, rows)

    def hang_up(self):
        os.close(self.fd)
        self.fd = None

    def read(self, seconds=0.0):
        """Everything that has arrived, after waiting at most that long for the first of it."""
        while select.select([self.fd], [], [], seconds)[0]:
            self.feed(os.read(self.fd, 65536))
            seconds = 0

    def feed(self, data):
        self.output += data
        # pyte does not know the keyboard protocol's sequences, and would print their last letter.
        self._stream.feed(data.replace(b"\x1b[<u", b"").replace(b"\x1b[=0u", b""))

    @property
    def text(self):
        return "\n".join(line.rstrip() for line in self.screen.display)

    def type(self, text):
        data = text.replace("\n", "\r").encode()
        for at in range(0, len(data), 512):
            os.write(self.fd, data[at : at + 512])
            self.read()

    def until(self, condition, seconds=30):
        deadline = time.monotonic() + seconds
        while not condition():
            assert time.monotonic() < deadline, f"never came true:\n{self.text}"
            self.read(0.02)

    def shows(self, text, seconds=30):
        self.until(lambda: text in " ".join(self.text.split()), seconds)
        return True

    def exit_code(self):
        self.until(lambda: self.process.poll() is not None)
        self.read()
        return self.process.returncode

    def kill(self, number=signal.SIGKILL):
        if self.process.poll() is None:
            self.process.send_signal(number)
        if number == signal.SIGKILL:
            self.process.wait()
