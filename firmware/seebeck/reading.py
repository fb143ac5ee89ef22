"""One measurement, and the statuses that it can have. Only OK comes with a temperature."""

OK = "ok"
STARTING = "starting"
OPEN = "open"
SHORT = "short"
OVER_RANGE = "over_range"
UNDER_RANGE = "under_range"
COLD_JUNCTION = "cold_junction"
NO_DEVICE = "no_device"
TIMEOUT = "timeout"

# Reasons to doubt an OK reading: one bit each, named in order.
TOLERATED_SHORT = 1
POOR_COLD_JUNCTION = 2
CALIBRATION_LOST = 4
WARNING_NAMES = ("short", "poor_cold_junction", "calibration_lost")


def warning_names(bits: int) -> list[str]:
    return [name for bit, name in enumerate(WARNING_NAMES) if bits >> bit & 1]


class Reading:
    """The temperature, in any unit, is None unless `status` is "ok".

    The cold junction and the voltage are None when they are not known. `ticks_ms` is when the
    reading was asked for. Only the properties allocate.
    """

    def __init__(self) -> None:
        self.status = STARTING
        self.millicelsius: int | None = None
        self.cold_millicelsius: int | None = None
        self.nanovolts: int | None = None
        self.ticks_ms = 0
        self.warning_bits = 0

    @property
    def celsius(self) -> float | None:
        return None if self.millicelsius is None else self.millicelsius / 1000

    @property
    def fahrenheit(self) -> float | None:
        return None if self.millicelsius is None else (9 * self.millicelsius + 160_000) / 5000

    @property
    def kelvin(self) -> float | None:
        return None if self.millicelsius is None else (self.millicelsius + 273_150) / 1000

    @property
    def cold_celsius(self) -> float | None:
        return None if self.cold_millicelsius is None else self.cold_millicelsius / 1000

    @property
    def warnings(self) -> list[str]:
        return warning_names(self.warning_bits)

    def __repr__(self) -> str:
        return "Reading(%r, celsius=%r, cold=%r)" % (self.status, self.celsius, self.cold_celsius)
