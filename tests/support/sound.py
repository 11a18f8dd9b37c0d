"""Recordings, and a stand-in for the sound card."""

import wave
from pathlib import Path


def record(home, *names):
    (home / "voice").mkdir(exist_ok=True)
    for name in names:
        with wave.open(str(home / f"voice/{name}.wav"), "wb") as file:
            file.setparams((1, 2, 8000, 0, "NONE", ""))
            file.writeframes(bytes(800))


def pretend_player():
    """A folder for PATH whose aplay notes each file in `played`, and takes PLAY_SECONDS over it."""
    player = Path("bin/aplay").absolute()
    player.parent.mkdir()
    player.write_text(f'#!/bin/sh\necho "$2" >> "{Path.cwd()}/played"\nexec sleep "${{PLAY_SECONDS:-0.1}}"\n')
    player.chmod(0o755)
    return str(player.parent)
