import re
import shlex
import shutil
from dataclasses import fields
from pathlib import Path
from typing import Annotated, get_args, get_origin

import pytest
from msgspec import structs

from fieldlog.devices.rigs.models import MODELS
from fieldlog.scoring.declared import Key, Keys
from fieldlog.settings.keys import USUAL_KEYS, Keymap
from fieldlog.settings.preferences import Preferences
from fieldlog.settings.values import Settings, settings_path
from fieldlog.station.entry import commands
from fieldlog.station.radio import messages
from fieldlog.tui.actions import key_table
from tests.cli.test_where import wider_teller, write_zip
from tests.support.crew import free_address
from tests.support.gps import EL_PASO, TELLER, FakeReceiver, gpx
from tests.support.logs import COLORADO, make_log
from tests.support.rigs import FakeIcom
from tests.support.terminal import Terminal

ROOT = Path(__file__).parent.parent
PAGES = {path.name: path for path in (ROOT / "README.md", *ROOT.glob("docs/*.md"))}


def text(page):
    return PAGES[page].read_text("utf-8")


def blocks(page, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", text(page))


def commands_in(page):
    lines = "".join(blocks(page, "sh")).splitlines()
    return [line for line in lines if line.split()[0] == "fieldlog"]


@pytest.mark.parametrize("page", sorted(filter(commands_in, PAGES)))
def test_the_commands_run(page, cli, keep, crew):
    settings_path().write_text(f'gps = "none"\nlisten = "{free_address()}"')
    if "new run.fieldlog" not in text(page):
        make_log("coqp-2026", [*COLORADO[:3], COLORADO[-1]], "run.fieldlog", station="mobile")
    gpx([EL_PASO, TELLER])
    Path("stick").mkdir()
    Path("points.csv").write_text("lat,lon\n39,-105\n")
    Path("paper.csv").write_text(blocks("files.md", "csv")[0])
    Path(write_zip(wider_teller())).rename("tl_2024_us_county.zip")
    shutil.copy(ROOT / "tests/formats/golden/coqp-2026.log", "entry.log")
    ports = {"/dev/ttyUSB0": keep(FakeIcom()).path, "/dev/ttyACM0": keep(FakeReceiver()).path}
    if page == "sharing.md":
        (other,) = shared = crew("RUN")
        ports |= {"7KQ-M2X-4TD": shared.code, "192.168.1.20:7373": other.address}
    for line in commands_in(page):
        examples = r"/dev/tty\w+|7KQ-M2X-4TD|192\.168\S+"
        words = shlex.split(re.sub(examples, lambda each: ports[each[0]], line), comments=True)[1:]
        if words[:1] in ([], ["run"]):
            with Terminal(*words) as screen:
                assert screen.shows("Call [" if words else "Set up a new log")
        else:
            assert cli(*words).stdout


def test_the_links_lead_somewhere():
    for page, path in PAGES.items():
        for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text(page)):
            linked = path.parent / (target or page)
            assert linked.exists(), (page, target)
            headings = re.findall("(?m)^#+ (.*)", linked.read_text("utf-8").lower()) if anchor else []
            assert not anchor or anchor in [heading.replace(" ", "-") for heading in headings], (page, anchor)


def test_the_tables_are_complete():
    assert all(f"| {key} | {does} |" in text("operating.md") for key, does in key_table(Keymap({})))
    assert all(f"`{action}`" in text("operating.md") for action in USUAL_KEYS)
    assert all(does in text("operating.md") for _, does in commands.HELP)
    assert all(f"`{{{macro}}}`" in text("operating.md") for macro in messages.MACROS)
    assert all(f"`{model}`" in text("devices.md") for model in MODELS)
    assert all(f"`{field.name}`" in text("settings.md") for field in fields(Settings))


def test_the_example_settings_are_valid():
    settings_path().write_text(blocks("settings.md", "toml")[0])
    preferences = Preferences(settings_path())
    assert (preferences.problems, preferences.current.theme) == ([], "sunlight")


def test_every_key_of_a_rule_file_is_in_the_manual():
    def keys(cls):
        for each in cls.__subclasses__():
            yield from keys(each)
        for field in structs.fields(cls):
            key = get_args(field.type)[1] if get_origin(field.type) is Annotated else Key()
            yield from [key.name or field.name] if key.is_key else []

    named = set(re.findall(r"\w+", " ".join(re.findall("`[^`]*`", text("rule-files.md")))))
    assert "grids_per_multiplier" in set(keys(Keys)) <= named
