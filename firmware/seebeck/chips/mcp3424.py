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

    def _start(self, source: int, phase: int) -> int:
        resolution = self._resolutions[phase]
        self._config[0] = _RDY | source << 5 | resolution << 2 | _ONE_SHOT_GAIN_8
        require(self._i2c.writeto(self._address, self._config) == 1)
        return _TYPICAL_MS[resolution]

    def _code(self) -> int | None:
        resolution = self._config[0] >> 2 & 3
        size = 3 if resolution == 3 else 2
        data = self._data(size)
        # Only the first configuration byte of the first frame will do: RDY may go once it is read.
        if self._reply[size] & _RDY:
            return None
        # The configuration comes after the data, so only a second frame vouches for the first.
        again = self._data(size)
        if again != data:  # the conversion may have ended between the first one's data and RDY
            require(self._data(size) == again)
        return signed(again, 18 if size == 3 else 16) << 2 * (self._resolutions[MAIN] - resolution)

    def _data(self, size: int) -> int:
        reply = self._reply
        self._i2c.readfrom_into(self._address, reply)
        require(reply[size] | _RDY == reply[3] | _RDY == self._config[0])
        return (reply[0] << 16 | reply[1] << 8 | reply[2]) >> 8 * (3 - size)
