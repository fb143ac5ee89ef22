"""For MicroPython, on pico-ads1220 with its probes at 300 and -40 °C. Prints what went wrong."""

import sys
import time

from machine import SPI, Pin

from seebeck import Probe
from seebeck.chips.ads1220 import ADS1220

chip = ADS1220(SPI(0, 1_000_000, sck=Pin(18), mosi=Pin(19), miso=Pin(16)), Pin(17, Pin.OUT))
hot, cold = Probe(chip, "K"), Probe(chip, "K", input=1)
reading = hot.read()
print("units", reading.celsius, reading.fahrenheit, round(reading.kelvin * 100))
print("asyncio imported", "asyncio" in sys.modules)


async def check(probe, celsius):
    asked_ms = time.ticks_ms()
    reading = await probe.read_async()
    if reading.status != "ok" or abs(reading.celsius - celsius) > 0.01:
        print("wrong", reading)
    if time.ticks_diff(reading.ticks_ms, asked_ms) < 0:
        print("stale", reading)
    return 1


async def pester(asyncio):
    while True:
        try:  # noqa: SIM105
            await asyncio.wait_for_ms(hot.read_async(), 10)
        except asyncio.TimeoutError:
            pass


async def main(asyncio):
    count = sum(await asyncio.gather(check(hot, 300), check(cold, -40), check(hot, 300)))
    for delay_ms in (0, 3, 40, 90):
        doomed = asyncio.create_task(hot.read_async())
        others = [asyncio.create_task(check(*case)) for case in ((cold, -40), (hot, 300))]
        await asyncio.sleep_ms(delay_ms)
        doomed.cancel()
        count += sum(await asyncio.gather(*others))
    pest = asyncio.create_task(pester(asyncio))
    await asyncio.sleep_ms(1)
    count += await check(cold, -40)
    pest.cancel()
    print("readings", count + await check(hot, 300))
