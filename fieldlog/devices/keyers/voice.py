"""Recorded speech, played into the rig with PTT."""

import shutil
import subprocess
import sys
import threading
import time
import wave
from collections import deque
from collections.abc import Sequence
from pathlib import Path

from fieldlog.devices.link import UNHEARD, DeviceError, DeviceEvents, Link
from fieldlog.devices.rigs.rig import PTT_LIMIT_SECONDS, Rig

_MOST_WAITING = 6
_LEAD_SECONDS = 0.1  # for the relays
_WINDOWS_PLAYER = "import sys, winsound; winsound.PlaySound(sys.argv[1], winsound.SND_FILENAME)"


def player_command(audio_device: str) -> list[str]:
    """The system's WAV player; a file's path goes after it."""
    if sys.platform == "win32":
        return [sys.executable, "-c", _WINDOWS_PLAYER]
    for command in (["aplay", "-q", *(["-D", audio_device] if audio_device else [])], ["paplay"], ["afplay"]):
        if shutil.which(command[0]):
            return command
    raise DeviceError("There is no program to play sound with; install alsa-utils.")


def _check(path: Path) -> None:
    try:
        with wave.open(str(path)):
            pass
    except (wave.Error, EOFError, OSError, RuntimeError) as error:
        # Python before 3.12 cannot read the extensible header, though every player can.
        if "65534" not in str(error):
            raise DeviceError(f"{path.name} is not a PCM WAV file; record it again.") from error


class VoiceKeyer(Link):
    """With no rig, or one without PTT, the rig's VOX has to do the keying."""

    def __init__(self, rig: Rig | None, audio_device: str, events: DeviceEvents = UNHEARD) -> None:
        super().__init__(events)
        self._rig = rig if rig and rig.can_ptt else None
        self._audio_device = audio_device
        self._files: deque[Path] = deque()
        self._playing = False
        self._work, self._stopped = threading.Event(), threading.Event()

    @property
    def busy(self) -> bool:
        return self._playing or bool(self._files)

    @property
    def full(self) -> bool:
        """A key held down must not tie up the transmitter."""
        return len(self._files) >= _MOST_WAITING

    def play(self, files: Sequence[Path]) -> None:
        self._files.extend(files)
        self._work.set()

    def stop(self) -> None:
        self._files.clear()
        self._stopped.set()

    def _wake(self) -> None:
        self.stop()
        self._work.set()

    def _session(self) -> None:
        while self._work.wait() and not self._closing.is_set():
            self._work.clear()
            self._stopped.clear()
            try:
                self._playing = True
                if self._files:
                    self._transmit()
            except DeviceError as error:
                self._files.clear()
                self._events.refused(str(error))
            finally:
                self._playing = False
                if self._rig:
                    self._rig.set_ptt(False)

    def _transmit(self) -> None:
        command, deadline = player_command(self._audio_device), time.monotonic() + PTT_LIMIT_SECONDS
        for path in self._files.copy():
            _check(path)
        if self._rig:
            self._rig.set_ptt(True)
            while not self._rig.on_air:
                if not self._rig.live or deadline - time.monotonic() < PTT_LIMIT_SECONDS - 2:
                    raise DeviceError("Nothing was sent: the rig is not answering.")
                if self._stopped.wait(0.005):
                    return
        self._stopped.wait(_LEAD_SECONDS)
        while self._files and not self._stopped.is_set():
            self._play([*command, str(self._files.popleft().absolute())], deadline)

    def _play(self, command: list[str], deadline: float) -> None:
        quiet = subprocess.DEVNULL
        with subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet) as player:
            try:
                while player.poll() is None:
                    if self._stopped.wait(0.01):
                        return
                    if time.monotonic() > deadline:
                        raise DeviceError(
                            f"The recording was cut off at the limit of {PTT_LIMIT_SECONDS} seconds."
                        )
                if player.returncode:
                    raise DeviceError(
                        f"{Path(command[0]).name} could not play; check audio_device in the settings."
                    )
            finally:
                player.kill()
