"""What a reading can be. Only OK comes with a temperature."""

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
