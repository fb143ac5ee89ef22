"""TI ADS1220, a 24-bit ADC on SPI (data sheet SBAS501C). Inputs: AIN0/AIN1 and AIN2/AIN3."""

from seebeck.chips.adc import CHECK, GLANCE, MAIN, Adc
from seebeck.chips.base import COLD, Job, require
from seebeck.chips.buses import SpiDevice
from seebeck.compat import const, time
from seebeck.fixed_point import signed

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import SPI, Pin

_RESET = const(b"\x06")
# WREG of all four registers, then START.
_START_FRAME = const(b"\x43\x00\x00\x00\x00\x08")
# RDATA between two RREGs of registers 0 to 2. Only a read-back proves that the chip is there.
_READ_FRAME = const(b"\x22\x00\x00\x00\x10\x00\x00\x00\x22\x00\x00\x00")

_SHORTED = const(2)
_MUX = const(b"\x00\x50\xe0")  # by source: the two inputs, then the inputs shorted
_SWAPPED_MUX = const(b"\x60\x70\xe0")
_WITNESS_MUX = const(b"\xd0\xe0")  # a quarter of the supply, then the inputs shorted
_GAINS = const((4, 8, 16, 32, 64, 128))
_TS = const(0x02)
_DR_45_SPS = const(0x20)
_DR_90_SPS = const(0x40)
_DR_1000_SPS = const(0xC0)
# The oscillator may be 2 % slow.
_MS_AT_20_SPS = const(52)
_MS_AT_45_SPS = const(23)
_MS_AT_90_SPS = const(12)
_MS_AT_1000_SPS = const(2)
_OFFSET_LIFE_MS = const(10_000)


class ADS1220(Adc):
    inputs = 2
    input_ms = 2 * _MS_AT_1000_SPS + _MS_AT_20_SPS + _MS_AT_45_SPS + 8
    cold_ms = 2 * _MS_AT_1000_SPS + _MS_AT_90_SPS + 6
    _witnesses = 2
    _restarts = True
    _glance_sign = -1
    sensor_shift = 10

    def __init__(self, spi: "SPI", cs: "Pin", gain: int = 16) -> None:
        if gain not in _GAINS:
            raise ValueError("gain must be one of %r" % (_GAINS,))
        super().__init__(24, 2_048_000_000 // gain)
        self.bus = SpiDevice(spi, cs, 1)
        self.gain_bits = _GAINS.index(gain) + 2 << 1
        self._command = bytearray(_START_FRAME)
        self._reply = reply = bytearray(len(_READ_FRAME))
        self._written = memoryview(self._command)[1:4]
        self._before = memoryview(reply)[1:4]
        self._after = memoryview(reply)[9:12]
        self._offset_ticks_ms: int | None = None

    def _set_up(self) -> int:
        self.bus.transfer(_RESET, None)
        self._offset_ticks_ms = None
        return super()._set_up() + 1

    def _begin(self, job: Job) -> int:
        taken = self._offset_ticks_ms
        if taken is not None and 0 <= time.ticks_diff(time.ticks_ms(), taken) < _OFFSET_LIFE_MS:
            return self._measure(job.source)
        return self._measure(COLD if job.source == COLD else _SHORTED)

    def _conclude(self, job: Job, last_code: int) -> int | str:
        if self._source != _SHORTED:
            return Adc._conclude(self, job, last_code)
        require(abs(last_code) < self.top_code >> 6)  # far beyond the data sheet's 30 µV
        self._offset_code = last_code
        self._offset_ticks_ms = time.ticks_ms()
        return self._measure(job.source)

    def _start(self, source: int, phase: int) -> int:
        mux, mains = _MUX[source], 0
        rate, wait_ms = _DR_1000_SPS, _MS_AT_1000_SPS
        if phase > GLANCE:
            mux = _WITNESS_MUX[phase - GLANCE - 1]
        elif source == COLD:
            if phase == MAIN:
                rate, wait_ms = _DR_90_SPS, _MS_AT_90_SPS
            rate |= _TS
        elif phase == GLANCE:
            mux = _SWAPPED_MUX[source]
        elif phase == CHECK:
            rate, wait_ms = _DR_45_SPS, _MS_AT_45_SPS
        else:  # the mains filter is allowed only at 20 SPS
            rate, wait_ms = 0, _MS_AT_20_SPS
            mains = 0x20 if self.mains_hz == 50 else 0x30 if self.mains_hz == 60 else 0x10
        command = self._command
        command[1] = mux | self.gain_bits  # never 00 or FF, which a dead bus would match
        command[2] = rate
        command[3] = mains
        self.bus.transfer(command, None)
        return wait_ms

    def _code(self) -> int:
        reply = self._reply
        self.bus.transfer(_READ_FRAME, reply)
        require(self._before == self._written == self._after)
        return signed(reply[5] << 16 | reply[6] << 8 | reply[7], 24)
