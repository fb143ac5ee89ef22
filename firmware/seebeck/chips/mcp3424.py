"""Microchip MCP3424, an 18-bit ADC on I2C with four inputs (data sheet DS22088C)."""

from seebeck.chips.adc import MAIN, Adc
from seebeck.chips.base import require
from seebeck.compat import const
from seebeck.fixed_point import signed

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import I2C

_RDY = const(0x80)  # written: start; read: not finished
_ONE_SHOT_GAIN_8 = const(0x03)
# By resolution code, 12 to 18 bits. The clock may be a third slow, which the retries cover.
_TYPICAL_MS = (5, 17, 67, 267)
_SLOWEST_MS = (6, 23, 91, 364)


class MCP3424(Adc):
    """It has no register pointer: the first byte written is the configuration."""

    inputs = 4

    def __init__(self, i2c: "I2C", address: int = 0x68, bits: int = 18) -> None:
        if bits not in (16, 18):
            raise ValueError("bits must be 16 or 18")
        super().__init__(bits, 256_000_000)
        self._i2c = i2c
        self._address = address
        self._resolutions = (bits - 12 >> 1, 1, 0)  # by phase
        self.input_ms = sum(_SLOWEST_MS[code] + 8 for code in self._resolutions)
        self._config = bytearray(1)
        self._reply = bytearray(4)
        self._second_reply = bytearray(4)

    def _start(self, source: int, phase: int) -> int:
        resolution = self._resolutions[phase]
        self._config[0] = _RDY | source << 5 | resolution << 2 | _ONE_SHOT_GAIN_8
        require(self._i2c.writeto(self._address, self._config) == 1)
        return _TYPICAL_MS[resolution]

    def _code(self) -> int | None:
        config = self._config[0]
        reply, again = self._reply, self._second_reply
        self._i2c.readfrom_into(self._address, reply)
        require(reply[3] | _RDY == config)
        if reply[3] & _RDY:
            return None
        # The configuration comes after the data, so only a second frame vouches for the first.
        # Its RDY is left aside: the data sheet contradicts itself on that.
        self._i2c.readfrom_into(self._address, again)
        resolution = config >> 2 & 3
        again[3] &= ~_RDY
        if resolution < 3:
            again[2] &= ~_RDY
        require(again == reply)
        code = reply[0] << 8 | reply[1]
        code = signed(code << 8 | reply[2], 18) if resolution == 3 else signed(code, 16)
        return code << 2 * (self._resolutions[MAIN] - resolution)
