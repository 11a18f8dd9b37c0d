"""The real TQSL, with certificates that only it trusts. It has no network, so nothing can be uploaded."""

import gzip
import re
import subprocess
from functools import cache
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from tests.support.desktop import Desktop

_ARRL = "1.3.6.1.4.1.12348.1"  # its call, first and last dates, and entity are numbered under this
_REQUEST = f"""oid_section = names
[names]
call = {_ARRL}.1
[req]
prompt = no
distinguished_name = subject
x509_extensions = extensions
[subject]
call = {{call}}
CN = Test only
[extensions]
{_ARRL}.2 = DER:{b"2000-01-01".hex()}
{_ARRL}.3 = DER:{b"2099-12-31".hex()}
{_ARRL}.4 = DER:{{entity}}
"""
_SIGN = "tqsl -x -d -a compliant -f report -l here"
_FIELD = re.compile(r"<(\w+):\d+(?::\w)?>([^<\n]*)")


@cache
def configuration():
    """What LoTW takes: its modes, bands, satellites and places."""
    return ElementTree.parse("/usr/share/TrustedQSL/config.xml").getroot()


def choices(field):
    """Of a station location's field, under the state or entity that they depend on."""
    lists = configuration().findall(f"locfields/field[@Id='{field}']/enums")
    return {each.get("dependency"): {one.get("value"): one.text for one in each} for each in lists}


class Signing(NamedTuple):
    status: int  # 0 when every QSO was signed
    qsos: list[dict[str, str]]  # each with the fields of the station that it was signed for
    said: str


class RealTqsl(Desktop):
    """It remembers what it has signed, as an operator's does."""

    def __init__(self):
        home = Path("tqsl").absolute()
        super().__init__(home, TQSLDIR=str(home), NO_AT_BRIDGE="1")
        for folder in ("certs", "keys"):
            (home / folder).mkdir(parents=True)

    def certify(self, call, entity=291):
        self.open_display()
        self._station = {"CALL": call, "DXCC": str(entity)}
        (self.home / "request").write_text(_REQUEST.format(call=call, entity=str(entity).encode().hex()))
        self._openssl(
            "req -x509 -config request -newkey rsa:1024 -nodes -keyout key -out certs/user -set_serial 7"
        )
        (self.home / "certs/root").write_text((self.home / "certs/user").read_text())
        key = {
            "CALLSIGN": call,
            "PRIVATE_KEY": self._openssl("rsa -in key -traditional"),
            "PUBLIC_KEY": self._openssl("rsa -in key -pubout"),
            "TQSL_CRQ_DXCC_ENTITY": str(entity),
        }
        fields = "".join(f"<{name}:{len(value)}>{value}\n" for name, value in key.items())
        (self.home / "keys" / call.replace("/", "_")).write_text(f"{fields}<eor>\n")

    def sign(self, path, **location):
        stations = ElementTree.Element("StationDataFile")
        station = ElementTree.SubElement(stations, "StationData", name="here")
        for name, value in (self._station | location).items():
            ElementTree.SubElement(station, name).text = value
        ElementTree.ElementTree(stations).write(self.home / "station_data")
        signed = path.with_suffix(".tq8")
        signed.unlink(missing_ok=True)
        result = self.run(*_SIGN.split(), path.absolute())
        text = gzip.decompress(signed.read_bytes()).decode() if signed.exists() else ""
        records = [dict(_FIELD.findall(record)) for record in text.split("<eor>")]
        signed_for = {each["STATION_UID"]: each for each in records if each.get("Rec_Type") == "tSTATION"}
        qsos = [
            signed_for[each["STATION_UID"]] | each for each in records if each.get("Rec_Type") == "tCONTACT"
        ]
        return Signing(result.returncode, qsos, result.stderr)

    def _openssl(self, words):
        command = ["openssl", *words.split()]
        return subprocess.run(command, cwd=self.home, check=True, capture_output=True, text=True).stdout
