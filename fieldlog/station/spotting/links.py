"""The links to APRS and the cluster. Each is up only while the settings ask for it and the rules allow it."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Generic, TypeVar

from fieldlog.devices.link import DeviceEvents
from fieldlog.devices.specs import Spec, parse_aprs, parse_cluster
from fieldlog.model.callsign import split_call
from fieldlog.model.errors import FieldlogError
from fieldlog.model.late_imports import LATE_IMPORTS
from fieldlog.network.aprs import is_address
from fieldlog.scoring.spotting import Permissions
from fieldlog.settings.values import Settings, cluster_commands
from fieldlog.station.assembly import equipment_for

if TYPE_CHECKING:
    from fieldlog.devices.uplinks.aprs import AprsLink
    from fieldlog.devices.uplinks.cluster import Cluster
    from fieldlog.devices.uplinks.uplink import Uplink

_Link = TypeVar("_Link", bound="Uplink")
_MOBILE_SSID = "-9"


class _Kept(Generic[_Link]):
    """A link is made afresh when anything that it was made from changes."""

    def __init__(self) -> None:
        self.link: _Link | None = None
        self._made_from: object = None

    def keep(self, made_from: object, make: Callable[[], _Link]) -> None:
        if made_from != self._made_from:
            self.close()
            self.link, self._made_from = make(), made_from
            self.link.start()

    def close(self) -> None:
        if self.link:
            self.link.close()
        self.link = self._made_from = None


class Links:
    def __init__(self, events: DeviceEvents) -> None:
        self.aprs_call = ""
        self._events, self._aprs, self._cluster = events, _Kept["AprsLink"](), _Kept["Cluster"]()

    @property
    def aprs(self) -> "AprsLink | None":
        return self._aprs.link

    @property
    def cluster(self) -> "Cluster | None":
        return self._cluster.link

    def follow(self, settings: Settings, call: str, allowed: Permissions) -> None:
        aprs, cluster, home = (
            parse_aprs(settings.aprs),
            parse_cluster(settings.cluster),
            split_call(call).home,
        )
        source = self.aprs_call = settings.aprs_call or home + _MOBILE_SSID
        can_beacon = is_address(source) and (aprs.kind != "tnc" or _ports_are_apart(settings))
        if aprs.kind != "none" and allowed.aprs.allowed and can_beacon:
            self._aprs.keep((aprs, source), lambda: self._to_aprs(aprs, source))
        else:
            self._aprs.close()
        if cluster.kind != "none" and (
            allowed.reading.allowed or (settings.self_spot and allowed.self_spot.allowed)
        ):
            login = (
                settings.cluster_login or home,
                settings.cluster_password,
                cluster_commands(settings.cluster_commands),
            )
            self._cluster.keep((cluster, login), lambda: self._to_cluster(cluster, *login))
        else:
            self._cluster.close()

    def close(self) -> None:
        self._aprs.close()
        self._cluster.close()

    def _to_aprs(self, spec: Spec, source: str) -> "AprsLink":
        with LATE_IMPORTS:
            from fieldlog.devices.uplinks.aprs import aprs_link

        return aprs_link(spec, source, self._events)

    def _to_cluster(self, spec: Spec, call: str, password: str, commands: tuple[str, ...]) -> "Cluster":
        with LATE_IMPORTS:
            from fieldlog.devices.uplinks.cluster import Cluster, Login

        return Cluster(spec, Login(call, password, commands), self._events)


def _ports_are_apart(settings: Settings) -> bool:
    """A rig would take a beacon for commands. The station tells of the clash."""
    try:
        equipment_for(settings)
    except FieldlogError:
        return False
    return True
