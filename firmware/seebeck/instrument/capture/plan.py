"""Whether a channel can be captured, and how fast. Every board carries this much."""

import json

import seebeck.instrument.files as files
from seebeck.compat import const
from seebeck.instrument.conflicts import shortest_period_ms
from seebeck.instrument.errors import CommandError
from seebeck.instrument.quantities import COUNT

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.chips.adc import Adc
    from seebeck.instrument.commands.interpreter import Request, Steps
    from seebeck.instrument.core import Instrument
    from seebeck.instrument.sampling.channel import Channel

LOWEST_RATE = const(10)
# The usual rate, the highest, and the bus clock that they need. Then, for slower buses, what one
# sample takes: bits on the bus, and microseconds besides.
CHIPS = {
    "ads1220": (1000, 1000, 1_000_000, 112, 1000),
    "ads1118": (800, 810, 1_000_000, 64, 1500),
    "ads1115": (800, 810, 400_000, 216, 1800),
}


class Plan:
    """Raises CommandError for a capture that cannot be made."""

    def __init__(self, request: "Request") -> None:
        self.instrument: Instrument = request.instrument
        if request.connection is not self.instrument.console:
            raise CommandError(-221, "a capture runs only on the serial port")
        channels: list[Channel] = request.channels  # type: ignore[has-type]
        if len(channels) != 1:
            raise CommandError(-224, "name one channel")
        self.channel: Channel = channels[0]
        self.chip: Adc = self.channel.probe.chip  # type: ignore[assignment]  # or refused below
        profile = json.loads(files.read(files.PROFILE_PATH))
        row = profile["channels"][self.channel.number - 1]
        chip = profile["chips"][row["chip"]]
        self.model: str = chip["model"]
        if self.model not in CHIPS:
            raise self._too_slow_a_chip()
        self.input: int = row["input"]
        self.bus_hz: int = profile["buses"][chip["bus"]]["frequency_hz"]
        self.has_fast_bus: bool = self.bus_hz >= CHIPS[self.model][2]
        self.lead_nanovolts: int = round((row.get("lead_ohms") or 0) * self.chip.bias_nanoamps)
        self.rate: int = self._rate(request.take(0, 1), chip["bus"])

    def run(self) -> "Steps":
        """Nothing else runs meanwhile."""
        from seebeck.instrument.capture.session import Session

        yield  # the stream stops first
        module = __import__("seebeck.instrument.capture." + self.model, None, None, ("create",))
        Session(self, module.create(self)).run()

    def _rate(self, texts: list[str], bus: str) -> int:
        usual, highest, needed_hz, bits, other_us = CHIPS[self.model]
        limit = "the %s captures %d to %d readings a second"
        if not self.has_fast_bus:
            mend = ". Set its frequency_hz to %d for %d" % (needed_hz, usual)
            limit += " while %s is at %d Hz" % (bus, self.bus_hz) + mend
            usual = highest = 1_000_000 // (bits * 1_000_000 // self.bus_hz + other_us)
        rate = COUNT.parse(texts[0], -1_000_000_000, 1_000_000_000) if texts else usual
        if not LOWEST_RATE <= rate <= highest:
            raise CommandError(-222, limit % (self.model.upper(), LOWEST_RATE, highest))
        return rate

    def _too_slow_a_chip(self) -> CommandError:
        probes = [channel.probe for channel in self.instrument.channels]
        return CommandError(
            -221,
            "the %s cannot capture. Its limit on this board is a reading every %d ms, which "
            "`seebeck log` records. Capture needs an ADS1220, ADS1115 or ADS1118"
            % (self.model.upper(), shortest_period_ms(self.channel.probe, probes)),
        )
