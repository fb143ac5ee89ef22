"""Turns samples into temperatures and lines, a batch at a time, and judges the alarm by them.

A line is ASCII, so no byte of it means anything to a terminal. It fits one USB packet, and 1,000
samples a second fit 115,200 baud. After "!" come numbers in base 64, written from "0" to "o":

    4 digits   the line's number
    3          the cold junction in m°C, plus 2^16; or 0
    1          the warnings' bits
    4 and 2    for each sample: its status, or m°C plus 2^19; and how late it began, in µs
    2          a checksum
"""

from array import array

from seebeck.compat import const, micropython, ptr8, ptr32, time
from seebeck.fixed_point import small
from seebeck.instrument.outputs.digits import put_text
from seebeck.instrument.sampling.alarm import LOW

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator

    from seebeck.instrument.capture.cold import ColdJunction
    from seebeck.instrument.capture.plan import Plan
    from seebeck.instrument.capture.samples import Samples

# Viper needs these as constants of this module. Those of `samples` have the same names.
_SKIPPED = const(1)
_OVER_RANGE = const(3)
_UNDER_RANGE = const(4)
_COLD_JUNCTION = const(5)
_LATE_BITS = const(12)
_CODE_BIAS = const(1 << 23)

_MILLICELSIUS_BIAS = const(1 << 19)
_COLD_BIAS = const(1 << 16)
_BEYOND_ANY_RANGE = const(1 << 23)
_ZERO = const(48)
_HEAD_BYTES = const(9)
_SPAN_BITS = const(26)
_LINE_US = const(5500)  # at 115,200 baud. Lines any closer would make an ESP32's write wait
_CALIBRATED_A_STEP = const(3)


class Batches:
    def __init__(self, plan: "Plan", samples: "Samples", size: int, cold: "ColdJunction") -> None:
        self._channel = plan.channel
        self._transport = plan.instrument.serial
        self._samples = samples
        self._size = size
        self._cold = cold
        self._nanovolts = array("i", bytes(4 * size))
        self._millicelsius = array("i", bytes(4 * size))
        self._marks = array("i", bytes(4 * size))
        self._line = bytearray(b"!" + bytes(_HEAD_BYTES + 6 * size + 1) + b"\r\n")
        self._lead_nanovolts = plan.lead_nanovolts
        self._step = self._zero_nanovolts = self._zero_code = 0
        self._sent_us = time.ticks_us()
        self.judged_ms = time.ticks_ms()

    def set_scale(self, step: int, offset_code: int) -> None:
        """The ADC's calibration is a straight line, so it joins the chip's own scale."""
        calibration, zero = self._channel.probe.calibration, 0
        if calibration:
            zero = calibration.nanovolts(0)
            span = calibration.nanovolts(1 << _SPAN_BITS) - zero
            step = small((step * span >> _SPAN_BITS - 1) + 1 >> 1)
        self._step = step
        self._zero_nanovolts = zero - self._lead_nanovolts
        self._zero_code = offset_code + _CODE_BIAS

    def steps(self) -> "Iterator[bool]":
        """For ever. Each step fits between two samples, and yields whether it found work."""
        samples, size, values, line = self._samples, self._size, self._millicelsius, self._line
        channel, transport, nanovolts = self._channel, self._transport, self._nanovolts
        convert_into = channel.probe.thermocouple.convert_into
        calibration = channel.probe.calibration if channel.corrections.points else None
        indices, most = tuple(range(size)), _CALIBRATED_A_STEP
        calibration_steps = [indices[at : at + most] for at in range(0, size, most)]
        while True:
            if samples.waiting - samples.held < size:
                yield False
                continue
            number, cold = samples.batches_taken, self._cold.millicelsius
            at = samples.take()
            _copy(self._marks, samples.marks, at, size)
            _scale(nanovolts, samples.codes, at, self._zero_code, self._step, self._zero_nanovolts)
            yield True
            is_faulty = cold is None or convert_into(values, nanovolts, cold) > 0
            yield True
            if calibration:
                for some in calibration_steps:
                    for at in some:
                        if not is_faulty or abs(values[at]) < _BEYOND_ANY_RANGE:
                            values[at] = calibration.millicelsius(values[at])
                    yield True
            head = 0 if cold is None else cold + _COLD_BIAS
            head = head << 6 | self._cold.warning_bits | channel.warning_bits
            worst = _encode(line, number, head, values, self._marks, size)
            self._judge(is_faulty or worst > _SKIPPED)
            yield True
            while 0 <= time.ticks_diff(time.ticks_us(), self._sent_us) < _LINE_US:
                yield False
            self._sent_us = time.ticks_us()
            at = transport.begin_line(len(line))
            if at >= 0:  # or else the host finds a number missing
                transport.end_line(put_text(transport.buffer, at, line))
            transport.send()
            yield True

    def _judge(self, is_faulty: bool) -> None:
        """By the sample that is nearest to an alarm. A skipped one has its neighbour's value."""
        alarm, value = self._channel.alarm, None
        # A rate is not worked out meanwhile, so a limit on it would go unwatched.
        if not is_faulty and alarm.fast_per_hour is None and alarm.stalled_per_hour is None:
            value, low = min(self._millicelsius), alarm.low_millicelsius
            is_low = alarm.state is LOW or (low is not None and value <= low)
            if not is_low:
                value = max(self._millicelsius)
        alarm.update(value)
        self.judged_ms = time.ticks_ms()


# Viper cannot be told of a result of None, so each returns something. On RISC-V, MicroPython
# 1.26 and 1.27 would shift a bare local in place to index words with it, hence `+ 0`.


@micropython.viper
def _copy(out: object, words: object, at: int, count: int) -> int:
    target = ptr32(out)
    source = ptr32(words)
    for index in range(count):
        target[index + 0] = source[at + index]
    return count


@micropython.viper
def _scale(out: object, codes: object, at: int, zero_code: int, step: int, plus: int) -> int:
    """`fixed_point.scale`, for a whole batch."""
    if TYPE_CHECKING:
        assert isinstance(out, array)
    target = ptr32(out)
    source = ptr32(codes)
    fraction = step & 0x7FFF
    count = int(len(out))  # noqa: RUF046
    for index in range(count):
        code = source[at + index] - zero_code
        low = ((code & 0x7FFF) * fraction + 0x4000) >> 15
        target[index + 0] = code * (step >> 15) + (code >> 15) * fraction + low + plus
    return count


@micropython.viper
def _encode(line: object, number: int, head: int, values: object, marks: object, count: int) -> int:
    """Fills the line in. Returns the highest status."""
    text = ptr8(line)
    millicelsius = ptr32(values)
    mark_of = ptr32(marks)
    sign_bit = 1
    sign_bit <<= 31
    at = 1
    worst = 0
    checksum = 0
    for field in range(2 * count + 3):
        digits = 4
        if field < 2:
            value = head if field else number
        elif field == 2 * count + 2:
            value = checksum
            digits = 2
        elif field & 1:
            value = mark_of[(field >> 1) - 1]
            digits = 2
        else:
            value = millicelsius[(field >> 1) - 1]
            value = (value & sign_bit - 1) - (value & sign_bit)  # its sign, on a 64-bit port
            status = mark_of[(field >> 1) - 1] >> _LATE_BITS
            if status == 0:
                if head >> 6 == 0:
                    status = _COLD_JUNCTION
                elif value >= _BEYOND_ANY_RANGE:
                    status = _OVER_RANGE
                elif value <= -_BEYOND_ANY_RANGE:
                    status = _UNDER_RANGE
            if status > worst:
                worst = status
            value = status if status else value + _MILLICELSIUS_BIAS
        while digits:
            digits -= 1
            digit = value >> 6 * digits & 63
            text[at] = _ZERO + digit
            at += 1
            checksum = checksum * 67 + digit & 0xFFF
    return worst
