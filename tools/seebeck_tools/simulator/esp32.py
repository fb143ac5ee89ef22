"""A stand-in for MicroPython's `esp32`."""

from seebeck_tools.simulator.stand_ins import active


def mcu_temperature() -> int:
    return int(active().circuit.die_sensor().die_celsius + 0.5)
