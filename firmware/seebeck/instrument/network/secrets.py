"""The passwords, and the address for alerts. They have a file of their own, which nothing sends."""

import json

import seebeck.instrument.files as files
from seebeck.compat import const

SECRETS_PATH = "seebeck_secrets.json"
KEYS = ("wifi_name", "wifi_password", "mqtt_user", "mqtt_password", "alert_url", "scpi_password")
SHORTEST_PASSWORD = const(8)
_FORMAT = const(1)
_MOST_FILE_BYTES = const(4096)


class Secrets:
    def __init__(self) -> None:
        self._held: dict[str, str] = {}
        self.trouble = ""  # with the file
        self.is_newer = False
        if not files.exists(SECRETS_PATH):
            return
        try:
            content = json.loads(files.read(SECRETS_PATH, _MOST_FILE_BYTES))
            self.is_newer = content["format"] > _FORMAT
            if self.is_newer:
                self.trouble = "is from a newer release. Flash that release again"
            else:
                self._held = {key: content[key] + "" for key in KEYS if key in content}
        except (OSError, ValueError, KeyError, TypeError):
            self.trouble = "is damaged. Run `seebeck wifi`"

    def get(self, key: str) -> str:
        return self._held.get(key, "")

    def change(self, changes: "dict[str, str]") -> None:
        """Raises OSError, and then the old ones stand."""
        held = dict(self._held)
        held.update(changes)
        files.replace(SECRETS_PATH, json.dumps(dict(held, format=_FORMAT)).encode())
        self._held = held


def parts_of(url: str) -> "tuple[str, int, str]":
    """The host, port and path of an http:// address. Raises ValueError."""
    place, _, path = url[len("http://") :].partition("/")
    host, _, port = place.partition(":")
    is_plain = all(32 < byte < 127 for byte in url.encode()) and "@" not in place
    if not (url.startswith("http://") and host and is_plain and 0 < int(port or "80") < 65_536):
        raise ValueError
    return host.lower(), int(port or "80"), "/" + path
