"""Spoken announcements, where the system has a voice."""

import shutil
import subprocess
import sys
import threading
from contextlib import suppress

_WINDOWS_VOICE = (
    "Add-Type -AssemblyName System.Speech; "
    "(New-Object System.Speech.Synthesis.SpeechSynthesizer).Speak([Console]::In.ReadToEnd())"
)
_VOICES = [["powershell", "-NoProfile", "-Command", _WINDOWS_VOICE]] if sys.platform == "win32" else []
_VOICES += [["espeak-ng", "--stdin"], ["espeak", "--stdin"], ["say"]]
_one_at_a_time = threading.Lock()


def say(text: str) -> None:
    threading.Thread(target=_speak, args=(text,), daemon=True, name="Speech").start()


def _speak(text: str) -> None:
    command = next((voice for voice in _VOICES if shutil.which(voice[0])), None)
    if command and _one_at_a_time.acquire(timeout=5):
        try:
            with suppress(OSError, subprocess.SubprocessError):
                # Through standard input, where no word can be taken for an option.
                subprocess.run(command, input=text.encode(), capture_output=True, timeout=15, check=False)
        finally:
            _one_at_a_time.release()
