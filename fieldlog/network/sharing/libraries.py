"""The libraries that sharing needs are loaded only when it is asked for. A computer may lack either."""

from importlib.util import find_spec
from typing import TYPE_CHECKING

from fieldlog.model.errors import FieldlogError
from fieldlog.model.late_imports import LATE_IMPORTS

if TYPE_CHECKING:
    from fieldlog.network.sharing.discovery import Discovery
    from fieldlog.network.sharing.transport import Transport

NO_TRANSPORT = "Sharing needs pyzmq, so this computer logs alone; `pip install pyzmq` adds it."


def require_transport() -> None:
    if not find_spec("zmq"):
        raise FieldlogError(NO_TRANSPORT)


def open_transport(code: str) -> "Transport":
    """Slow."""
    try:
        with LATE_IMPORTS:
            from fieldlog.network.sharing.transport import Transport
    except ImportError as error:
        raise FieldlogError(NO_TRANSPORT) from error
    return Transport(code)


def open_discovery() -> "Discovery | None":
    """Slow. Without it, typed addresses still work."""
    try:
        with LATE_IMPORTS:
            from fieldlog.network.sharing.discovery import Discovery
    except ImportError:
        return None
    return Discovery()
