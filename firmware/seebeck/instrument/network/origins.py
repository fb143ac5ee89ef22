"""Keeps foreign web pages out. A browser will send their requests to any address."""

from seebeck.compat import const
from seebeck.instrument.network.names import is_numeric

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Mapping

_PRIVATE_ENDINGS = ("", ".local", ".lan", ".home.arpa", ".internal")  # which nobody can register
# Nor may they run an answer as a script, frame it, or keep it.
GUARDING_HEADERS = (
    "Cache-Control: no-store\r\n"
    "X-Content-Type-Options: nosniff\r\n"
    "Cross-Origin-Resource-Policy: same-origin\r\n"
    "X-Frame-Options: DENY\r\n"
)


def is_foreign(headers: "Mapping[str, str]", name: str) -> bool:
    """A page can neither leave out nor choose Host or Origin, nor a WebSocket's User-Agent."""
    place = headers.get("host", name).lower()
    host = place.partition(":")[0].rstrip(".")
    is_ours = host in [name + ending for ending in _PRIVATE_ENDINGS]
    if not (is_ours or is_numeric(host) or host == "localhost"):
        return True  # a foreign name that has been pointed at this board
    if headers.get("origin", "http://" + place).lower() == "http://" + place:
        return False
    # Artisan gives its computer's name as its origin.
    return "upgrade" not in headers or "mozilla" in headers.get("user-agent", "").lower()
