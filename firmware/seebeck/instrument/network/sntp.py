"""Sets the board's clocks from a time server (RFC 4330)."""

from os import urandom

from seebeck.compat import const, time
from seebeck.instrument.calendar import EARLIEST_UNIX_MS, LATEST_UNIX_MS, UNIX_MS_AT_2000
from seebeck.instrument.network.names import UnknownName, address_of, look_up
from seebeck.instrument.network.sockets import ask_by_udp
from seebeck.instrument.network.tasks import Pause

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.core import Instrument
    from seebeck.instrument.network.wifi import Wifi

_PORT = const(123)
_REQUEST = b"\x23"  # version 4, from a client
_FROM_A_SERVER = const(4)
_UNSYNCHRONISED = const(3)
_WORST_STRATUM = const(15)
_SECONDS_AT_1970 = 2_208_988_800
_CHECK_MS = const(60_000)
_CHECKS_A_SETTING = const(60)


class TimeKeeper:
    def __init__(self, instrument: "Instrument", wifi: "Wifi", host: str) -> None:
        self._instrument = instrument
        self._wifi = wifi
        self._host = host
        self.state = "waiting"

    async def run(self) -> None:
        """Once an hour. In between, a question a minute lets `Wifi` hear that the link lives."""
        await self._wifi.joined()
        await self._set_clocks()
        self.state = "ok"
        for _ in range(_CHECKS_A_SETTING):
            await Pause(_CHECK_MS)
            await self._wifi.joined()
            try:
                await look_up(self._host, self._wifi)
            except UnknownName:
                pass

    async def _set_clocks(self) -> None:
        address = await address_of(self._host, self._wifi)
        ticket = urandom(8)  # in place of the time of sending, which the server repeats
        asked_ticks_ms = time.ticks_ms()
        answer = await ask_by_udp(
            address,
            _PORT,
            _REQUEST + bytes(39) + ticket,
            lambda data: len(data) >= 48 and data[24:32] == ticket,
        )
        self._wifi.has_heard = True
        seconds = (int.from_bytes(answer[40:44], "big") - _SECONDS_AT_1970) % (1 << 32)
        delay_ms = time.ticks_diff(time.ticks_ms(), asked_ticks_ms) // 2
        unix_ms = 1000 * seconds + (1000 * answer[44] >> 8) + delay_ms
        is_set = answer[0] >> 6 != _UNSYNCHRONISED and 1 <= answer[1] <= _WORST_STRATUM
        # A time of zero means none, and would be read as the year 2036.
        is_believable = any(answer[40:48]) and EARLIEST_UNIX_MS <= unix_ms <= LATEST_UNIX_MS
        if not (answer[0] & 7 == _FROM_A_SERVER and is_set and is_believable):
            raise ValueError
        instrument = self._instrument
        if not instrument.settings.clock_offset_ms:  # a script's local time is left alone
            instrument.settings.clock_offset_ms = unix_ms - UNIX_MS_AT_2000 - instrument.uptime_ms()
        if instrument.log:
            instrument.log.set_clock(unix_ms)
