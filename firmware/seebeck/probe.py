"""A thermocouple on a chip's input, with its cold junction."""

from seebeck.chips.base import COLD, Chip, Job
from seebeck.compat import const, time
from seebeck.reading import COLD_JUNCTION, OK, OVER_RANGE, UNDER_RANGE, Reading
from seebeck.thermocouple import RangeError, Thermocouple, is_cold_junction

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.calibration import Calibration
    from seebeck.thermocouple import Generated

MOST_LEAD_OHMS = const(1000)
_shared: "dict[str | Generated, Thermocouple]" = {}


def thermocouple_for(chip: Chip, letter: "str | Generated") -> Thermocouple:
    """Raises ValueError unless the chip can measure that type."""
    thermocouple = _shared.get(letter) or Thermocouple(letter)
    _shared[letter] = thermocouple
    highest_nanovolts = thermocouple.nanovolts(thermocouple.highest_millicelsius)
    chip.check_type(thermocouple.type, highest_nanovolts)
    return thermocouple


def _without(readings: "tuple[Reading, ...]", reading: Reading) -> "tuple[Reading, ...]":
    if reading not in readings:
        return readings
    at = readings.index(reading)
    return readings[:at] + readings[at + 1 :]


class Probe:
    """`cold` is a sensor chip, or a fixed temperature in °C. By default it is the chip's own.

    `lead_ohms` is the resistance of the wire, both ways, in which a bare ADC's bias current drops.
    `start`, `poll` and `read(into)` allocate nothing but on a fault.
    """

    # What `read_async` calls wait to have filled: by the next measurement, and by the present one.
    _awaiting_next: "tuple[Reading, ...]" = ()
    _awaiting_present: "tuple[Reading, ...]" = ()

    def __init__(
        self,
        chip: Chip,
        letter: "str | Generated",
        input: int = 0,
        cold: Chip | float | None = None,
        lead_ohms: float = 0,
    ) -> None:
        if not 0 <= input < chip.inputs:
            raise ValueError("input must be from 0 to %d on this chip" % (chip.inputs - 1))
        if not 0 <= lead_ohms <= MOST_LEAD_OHMS:
            raise ValueError("lead_ohms must be from 0 to %d" % MOST_LEAD_OHMS)
        if lead_ohms and not chip.bias_nanoamps:
            raise ValueError(
                "lead_ohms corrects a bias current, and this chip has none: leave it out"
            )
        self._lead_nanovolts = round(lead_ohms * chip.bias_nanoamps)
        self.chip = chip
        self.cold_chip = cold if isinstance(cold, Chip) else chip if chip.cold_ms else None
        self.fixed_cold_millicelsius: int | None = None
        if chip.hides_cold:
            if cold is not None:
                raise ValueError("this chip compensates the cold junction itself: leave out cold")
        elif isinstance(cold, (int, float)):
            if not is_cold_junction(cold * 1000):
                raise ValueError("a fixed cold junction must be from -50 to 150 °C")
            self.fixed_cold_millicelsius = round(cold * 1000)
        elif not (self.cold_chip and self.cold_chip.cold_ms):
            raise ValueError("no cold-junction sensor: set cold to a sensor or a temperature")
        # Whether the cold junction takes a conversion of its own.
        self.converts_cold = not (self.cold_chip is chip and chip.cold_comes_with_input)
        self._hot = Job(input)
        self._cold = Job(COLD)
        self._cold_source: Job | None = None
        self._asked_ticks_ms = 0
        self.calibration: Calibration | None = None
        self.measuring = False
        self.reading = Reading()
        self.use(thermocouple_for(chip, letter))
        if not self.thermocouple.takes_cold(self.fixed_cold_millicelsius or 0):
            raise ValueError("a fixed cold junction must be within the curve's own range")

    def use(self, thermocouple: Thermocouple) -> None:
        self.thermocouple = thermocouple
        self._hot.type = thermocouple.type
        if self.measuring:
            self.start()

    def read(self, into: Reading | None = None) -> Reading:
        """Takes a new reading and waits for it."""
        reading = into or Reading()
        self.start()
        while True:
            wait_ms = self._advance()
            if self.collect(reading):
                return reading
            time.sleep_ms(wait_ms)

    async def read_async(self, into: Reading | None = None) -> Reading:
        """Takes a new reading, while other tasks run. It may be cancelled at any moment.

        No task owns the measurement: whichever wakes moves it on, so none can strand another.
        """
        import asyncio

        reading = into or Reading()
        self._awaiting_next += (reading,)
        wait_ms = 0  # it always yields, or a loop that reads an absent chip would starve the rest
        try:
            while self._is_awaited(reading):
                await asyncio.sleep(wait_ms / 1000)
                if self._is_awaited(reading):
                    if not self.measuring:
                        self.start()
                    wait_ms = self._advance()
                    if self.collect(self.reading):
                        wait_ms = 0
        finally:
            if self._is_awaited(reading):
                self._give_up(reading)
        return reading

    def poll(self) -> Reading | None:
        """Never waits. Gives None until a reading is done; the next call starts another.

        The reading is the probe's own, and the next one overwrites it.
        """
        if not self.measuring:
            self.start()
        self._advance()
        return self.collect(self.reading)

    def start(self) -> None:
        self.measuring = True
        if self._awaiting_next:
            self._awaiting_present += self._awaiting_next
            self._awaiting_next = ()
        self._asked_ticks_ms = time.ticks_ms()
        self.chip.submit(self._hot)
        cold_chip = self.cold_chip
        if cold_chip is None or self.fixed_cold_millicelsius is not None:
            self._cold_source = None
        elif self.converts_cold:
            self._cold_source = self._cold
            cold_chip.submit(self._cold)
        else:
            self._cold_source = self._hot

    def collect(self, reading: Reading) -> Reading | None:
        """Fills `reading` if the chips have finished what `start` asked of them."""
        if self._hot.queued or self._cold.queued:
            return None
        self.measuring = False
        if self._awaiting_present:
            for awaited in self._awaiting_present:
                self._fill(awaited)
            self._awaiting_present = ()
        self._fill(reading)
        return reading

    def _is_awaited(self, reading: Reading) -> bool:
        return reading in self._awaiting_present or reading in self._awaiting_next

    def _give_up(self, reading: Reading) -> None:
        self._awaiting_next = _without(self._awaiting_next, reading)
        self._awaiting_present = _without(self._awaiting_present, reading)
        if not self._awaiting_present:
            self.measuring = False
            self.chip.withdraw(self._hot)
            if self.cold_chip:
                self.cold_chip.withdraw(self._cold)

    def _fill(self, reading: Reading) -> None:
        reading.ticks_ms = self._asked_ticks_ms
        reading.millicelsius = reading.nanovolts = None
        reading.warning_bits = self._hot.warning_bits
        reading.cold_millicelsius = self._cold_millicelsius(reading)
        reading.status = self._convert(reading)
        if self.calibration and reading.millicelsius is not None:
            reading.millicelsius = self.calibration.millicelsius(reading.millicelsius)

    def _advance(self) -> int:
        wait_ms = self.chip.poll()
        return min(wait_ms, self.cold_chip.poll()) if self.cold_chip else wait_ms

    def _cold_millicelsius(self, reading: Reading) -> int | None:
        job = self._cold_source
        if job is None:
            return self.fixed_cold_millicelsius
        cold = job.cold_millicelsius
        if cold is None:
            return None
        if self.calibration:
            cold += self.calibration.cold_offset_millicelsius
        reading.warning_bits |= job.warning_bits
        return cold if is_cold_junction(cold) else None

    def _convert(self, reading: Reading) -> str:
        job = self._hot
        if job.status is not OK:
            return job.status
        thermocouple = self.thermocouple
        cold = reading.cold_millicelsius
        nanovolts = job.nanovolts
        hot = job.hot_millicelsius
        if hot is not None:  # the chip has linearised
            if hot > thermocouple.highest_millicelsius:
                return OVER_RANGE
            if hot < thermocouple.lowest_millicelsius:
                return UNDER_RANGE
            own_cold = job.cold_millicelsius
            if self.chip.hides_cold:
                reading.millicelsius = hot
                return OK
            if own_cold is not None and is_cold_junction(own_cold):
                # Going back to the emf lets another cold junction take the place of the chip's.
                nanovolts = thermocouple.emf(hot) - thermocouple.emf(own_cold)
        if self.calibration and nanovolts is not None:
            nanovolts = self.calibration.nanovolts(nanovolts)
        reading.nanovolts = nanovolts  # at the terminals, which is where the ADC is calibrated
        if cold is None or nanovolts is None:
            return COLD_JUNCTION
        nanovolts -= self._lead_nanovolts
        try:
            reading.millicelsius = thermocouple.millicelsius(nanovolts, cold)
        except RangeError:
            if not thermocouple.takes_cold(cold):
                return COLD_JUNCTION
            middle = thermocouple.lowest_millicelsius + thermocouple.highest_millicelsius >> 1
            is_over = nanovolts + thermocouple.emf(cold) > thermocouple.emf(middle)
            return OVER_RANGE if is_over else UNDER_RANGE
        return OK
