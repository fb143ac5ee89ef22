"""Maxim MAX31855, a thermocouple converter on SPI (data sheet revision 5)."""

from seebeck.chips.base import COLD, NOT_READY, Chip, Job, require
from seebeck.chips.buses import SpiDevice
from seebeck.compat import const, time
from seebeck.fixed_point import millicelsius_of, signed
from seebeck.reading import COLD_JUNCTION, OK, OPEN, OVER_RANGE, SHORT, TOLERATED_SHORT

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import SPI, Pin

# The straight line that each variant takes for its thermocouple.
_NANOVOLTS_A_DEGREE = {
    "K": 41_276,
    "J": 57_953,
    "N": 36_256,
    "T": 52_180,
    "E": 76_373,
    "R": 10_506,
    "S": 9_587,
}
_ALWAYS_ZERO = const(0x02)
_FAULT = const(0x01)
_SCV_OR_SCG = const(0x06)
_OC = const(0x01)
_TOP_HOT = const(0x1FFF)
_TOP_COLD = const(0x7FF)
_CONVERSION_MS = const(100)
_POWER_UP_MS = const(200)
# A broken clock line gives all zeros for ever. So they are believed only for this long after a
# frame in which the die, which cannot jump, was this close to 0 °C.
_NEAR_ZERO_MS = const(60_000)
_NEAR_ZERO_COLD = const(16 // 2)


class MAX31855(Chip):
    """Undoes the chip's straight line to get the voltage back.

    `variant` is the letter in its part number, which cannot be read from it. `tolerate_short`
    gives a temperature and a warning in place of SHORT, which a glowing kiln can cause falsely.
    """

    inputs = 1
    input_ms = cold_ms = _CONVERSION_MS + 5
    cold_comes_with_input = True

    def __init__(
        self, spi: "SPI", cs: "Pin", variant: str | None = None, tolerate_short: bool = False
    ) -> None:
        if variant is not None and variant.upper() not in _NANOVOLTS_A_DEGREE:
            raise ValueError("variant must be one of K J N T E R S")
        super().__init__()
        self._bus = SpiDevice(spi, cs, 0)
        self._variant_is_known = variant is not None
        self._nanovolts_a_degree = _NANOVOLTS_A_DEGREE[(variant or "K").upper()]
        self._tolerate_short = tolerate_short
        self._frame = bytearray(4)
        self._second_frame = bytearray(4)
        self._near_zero_ticks_ms: int | None = None
        self._has_waited_out_a_reset = False

    def check_type(self, letter: str, highest_nanovolts: int) -> None:
        if letter != "K" and not self._variant_is_known:
            raise ValueError("type %s needs the chip's variant: give the letter on it" % letter)

    def _set_up(self) -> int:
        return _CONVERSION_MS  # the first result takes twice as long

    def _begin(self, job: Job) -> int:
        self._has_waited_out_a_reset = False
        return _CONVERSION_MS  # it converts by itself; this makes sure of a new result

    def _resume(self, job: Job) -> int | str:
        frame = self._frame
        self._bus.transfer(None, frame)
        self._bus.transfer(None, self._second_frame)
        if frame != self._second_frame:  # one was cut short, or a conversion ended in between
            return NOT_READY
        faults = frame[3] & 0x0F
        hot = signed(frame[0] << 6 | frame[1] >> 2, 14)
        cold = signed(frame[2] << 4 | frame[3] >> 4, 12)
        require(not frame[1] & _ALWAYS_ZERO and faults < 8 and frame[1] & _FAULT == (faults > 0))
        if hot or cold or faults:
            self._near_zero_ticks_ms = time.ticks_ms() if abs(cold) <= _NEAR_ZERO_COLD else None
        else:  # 0 °C at both junctions; or a dead line, or a chip that has just reset
            require(self._was_near_zero() and self._bus.idles_high(self._second_frame))
            if not self._has_waited_out_a_reset:
                self._has_waited_out_a_reset = True
                return _POWER_UP_MS
        if cold != _TOP_COLD:
            job.cold_millicelsius = millicelsius_of(cold, 12, 4)
        if job.source == COLD:
            return OK
        if faults & _OC:
            return OPEN
        if faults & _SCV_OR_SCG:
            if not self._tolerate_short:
                return SHORT
            job.warning_bits = TOLERATED_SHORT
        if hot == _TOP_HOT:
            return OVER_RANGE
        if cold == _TOP_COLD:
            return COLD_JUNCTION
        sixteenths, slope = 4 * hot - cold, self._nanovolts_a_degree
        job.nanovolts = (sixteenths >> 4) * slope + ((sixteenths & 15) * slope + 8 >> 4)
        return OK

    def _was_near_zero(self) -> bool:
        since = self._near_zero_ticks_ms
        if since is not None and not 0 <= time.ticks_diff(time.ticks_ms(), since) < _NEAR_ZERO_MS:
            self._near_zero_ticks_ms = None  # or it would seem recent again when the ticks wrap
        return self._near_zero_ticks_ms is not None
