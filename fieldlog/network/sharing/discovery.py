"""Finding shared logs on the local network by multicast DNS, and being found."""

import logging
import threading
import zlib
from contextlib import suppress
from functools import partial

import ifaddr
import zeroconf

from fieldlog.model.bugs import record_bug
from fieldlog.model.errors import FieldlogError
from fieldlog.model.text import one_line
from fieldlog.network.sharing.addresses import Address, parse_address
from fieldlog.network.sharing.notice import Notice

_SERVICE = "_fieldlog._tcp.local."
_LOOK_SECONDS = 2
_LOOKS_TO_A_SEARCH = 5  # a search asks less and less often, and would be slow to see a dropout end
_MOST_FOUND = 32
logging.getLogger("zeroconf").disabled = True  # it would write over the screen


def own_hosts() -> list[str]:
    hosts = (ip.ip for adapter in ifaddr.get_adapters() for ip in adapter.ips)
    return sorted({host for host in hosts if isinstance(host, str) and not host.startswith("127.")})


class Discovery:
    """It has a thread of its own, and follows the network's coming and going."""

    def __init__(self) -> None:
        self.hosts: list[str] = []  # this computer's
        self._own: Notice | None = None
        self._found: dict[str, Notice] = {}
        self._closing = threading.Event()
        threading.Thread(target=self._run, daemon=True, name="Discovery").start()

    @property
    def found(self) -> list[Notice]:
        return list(self._found.copy().values())

    def announce(self, own: Notice) -> None:
        """Its one address is where it listens."""
        self._own = own

    def close(self) -> None:
        self._closing.set()

    def _run(self) -> None:
        while not self._closing.is_set():
            try:
                self.hosts = own_hosts()
                if self.hosts:
                    with zeroconf.Zeroconf(self.hosts, ip_version=zeroconf.IPVersion.V4Only) as network:
                        self._serve(network)
                    continue
            except (OSError, RuntimeError, zeroconf.Error):  # the interface has gone
                pass
            except Exception as error:
                record_bug(error)
            self._closing.wait(_LOOK_SECONDS)

    def _serve(self, network: zeroconf.Zeroconf) -> None:
        """Until this computer's addresses change."""
        announced = None
        while True:
            with zeroconf.ServiceBrowser(network, _SERVICE, handlers=[partial(self._look_up, network)]):
                for _ in range(_LOOKS_TO_A_SEARCH):
                    if (own := self._own) and own != announced:
                        network.unregister_all_services()
                        network.register_service(self._service(own), cooperating_responders=True)
                        announced = own
                    if self._closing.wait(_LOOK_SECONDS) or own_hosts() != self.hosts:
                        return

    def _service(self, own: Notice) -> zeroconf.ServiceInfo:
        listening = own.addresses[0]
        hosts = self.hosts if listening.is_any else [listening.host]
        # The same at every start, so that power cuts do not fill the others' lists.
        name = f"{own.log[:8]}-{zlib.crc32(f'{hosts} {listening.port}'.encode()):08x}"
        facts = {"log": own.log, "title": own.title.encode()[:200]}
        return zeroconf.ServiceInfo(
            _SERVICE,
            f"{name}.{_SERVICE}",
            listening.port,
            properties=facts,
            server=f"fieldlog-{name}.local.",
            parsed_addresses=hosts,
        )

    def _look_up(
        self, network: zeroconf.Zeroconf, name: str, state_change: zeroconf.ServiceStateChange, **_: object
    ) -> None:
        """Anyone on the network can say anything here."""
        notice = None
        with suppress(zeroconf.Error, FieldlogError, RuntimeError, OSError):
            is_there = state_change is not zeroconf.ServiceStateChange.Removed
            if is_there and (service := network.get_service_info(_SERVICE, name, timeout=1500)):
                notice = _notice_of(service)
        if notice and (name in self._found or len(self._found) < _MOST_FOUND):
            self._found[name] = notice
        else:
            self._found.pop(name, None)


def _notice_of(service: zeroconf.ServiceInfo) -> Notice:
    log, title = ((service.properties.get(key) or b"").decode(errors="replace") for key in (b"log", b"title"))
    hosts = service.parsed_addresses(zeroconf.IPVersion.V4Only)[:4]
    addresses: list[Address] = [parse_address(f"{host}:{service.port}") for host in hosts]
    elsewhere = tuple(each for each in addresses if not (each.is_loopback or each.is_any))
    return Notice(one_line(log), one_line(title), elsewhere)
