"""Maxim MAX6675, a type K converter on SPI (data sheet revision 3)."""

from seebeck.chips.base import Chip, Job, require
from seebeck.chips.buses import SpiDevice
from seebeck.compat import const
from seebeck.reading import OK, OPEN, OVER_RANGE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import SPI, Pin

_ALWAYS_ZERO = const(0x8002)
_OPEN = const(0x0004)
_TOP_CODE = const(0xFFF)
_CONVERSION_MS = const(220)


class MAX6675(Chip):
    """It hides its cold junction, so its own straight-line temperature is all there is."""

    inputs = 1
    input_ms = _CONVERSION_MS + 5
    hides_cold = True

    def __init__(self, spi: "SPI", cs: "Pin") -> None:
        super().__init__()
        self._bus = SpiDevice(spi, cs, 0)
        self._frame = bytearray(2)

    def check_type(self, letter: str, highest_nanovolts: int) -> None:
        if letter != "K":
            raise ValueError("type %s will not do: the MAX6675 measures only K" % letter)

    def _begin(self, job: Job) -> int:
        self._bus.transfer(None, self._frame)  # only a rising CS is promised to start a conversion
        return _CONVERSION_MS  # a read aborts it, so reading sooner gives nothing new

    def _resume(self, job: Job) -> str:
        self._bus.transfer(None, self._frame)
        frame = self._frame[0] << 8 | self._frame[1]
        require(not frame & _ALWAYS_ZERO)
        if frame & _OPEN:
            return OPEN
        code = frame >> 3
        require(code)  # zero is also any temperature below 0 °C, or a dead bus
        job.hot_millicelsius = code * 250
        return OVER_RANGE if code == _TOP_CODE else OK
