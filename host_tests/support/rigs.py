"""Every driver, in at least one pairing of converter and cold junction, and how to drive one."""

import time

from seebeck.chips.base import Job
from seebeck_tools.profiles.error_budget import hardware_errors_celsius
from support.harness import profile_of

RIGS = {
    "ads1220": lambda: profile_of("ads1220"),
    "ads1220+ds18b20": lambda: profile_of("ads1220", "ds18b20", "J"),
    "ads1118": lambda: profile_of("ads1118", letter="E"),
    "ads1118+rp2_die": lambda: profile_of("ads1118", "rp2_die"),
    "ads1115+tmp117": lambda: profile_of("ads1115", "tmp117", "N"),
    "mcp3424+mcp9800": lambda: profile_of("mcp3424", "mcp9800"),
    "mcp3421+mcp9808": lambda: profile_of("mcp3421", "mcp9808", processor="esp32s3", bits=16),
    "max31856": lambda: profile_of("max31856"),
    "max31856-own": lambda: profile_of("max31856", letter="J", linearise=True),
    "max31856+esp32_die": lambda: profile_of("max31856", "esp32_die", processor="esp32s3"),
    "max31855": lambda: profile_of("max31855"),
    "max31855+ads1118": lambda: profile_of("max31855", "ads1118", "N", variant="N"),
    "max6675": lambda: profile_of("max6675"),
    "mcp9600": lambda: profile_of("mcp9600", processor="esp32s3"),
    "mcp9601": lambda: profile_of("mcp9601", letter="J"),
}


def faults_of(profile):
    """Each fault that the rig can suffer, with the chip that suffers it."""
    faults = [(fault, "adc") for fault in ("open", "short", "over_range", "under_range")]
    faults.append(("cold_implausible", profile.cold_sensor(profile.channels[0])))
    for name, chip in profile.chips.items():
        if chip.bus:
            kinds = ["no_device", "timeout", "stuck_low", "stuck_high", "reset"]
            kinds += ["bus_error", "sda_held"] if chip.facts.bus == "i2c" else []
            faults += [(fault, name) for fault in kinds]
    return faults


def stated_error_celsius(profile, channel, celsius, cold_celsius):
    """The budget, less the terms that a rig does not have: its leads and inputs are ideal."""
    terms = hardware_errors_celsius(profile, channel, celsius, cold_celsius)
    return terms["cold junction"] + terms["ADC"] + terms["arithmetic"]


def driver_on(bench, name):
    from machine import I2C, SPI, Pin
    from onewire import OneWire

    entry = bench.profile.chips[name]
    wiring = {
        "spi": lambda: (SPI(1), Pin(entry.cs, Pin.OUT, value=1)),
        "i2c": lambda: (I2C(0, freq=100_000), entry.address),
        "onewire": lambda: (OneWire(Pin(2)),),
        None: tuple,
    }[entry.facts.bus]()
    return type(entry.unwired_driver())(*wiring, **entry.options)


def serve(chip, source, letter="K"):
    job = Job(source)
    job.type = letter
    chip.submit(job)
    while (wait_ms := chip.poll()) and job.queued:
        time.sleep_ms(wait_ms)
    return job
