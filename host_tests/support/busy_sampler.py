"""The firmware's sampler alone, with no console, for the campaigns."""

import io

from seebeck.configure import shortest_period_ms
from seebeck.sampling.sampler import Sampler
from seebeck_tools.simulator import stand_ins


def busy_sampler(bench, on_reading):
    """A sampler that has begun, and its period: so short that the chips are always busy."""
    import seebeck.board
    import seebeck.console.port

    text, serial = bench.profile.board_json(), bench.hardware.serial
    stand_ins.replace(vars(seebeck.board), "open", lambda path: io.StringIO(text))
    stand_ins.replace(vars(seebeck.console.port), "select", serial)
    channels = seebeck.board.build().channels
    probes = [channel.probe for channel in channels]
    period_ms = max(shortest_period_ms(probe, probes) for probe in probes)
    for channel in channels:
        channel.period_ms = period_ms
    sampler = Sampler(channels, on_reading)
    sampler.begin()
    return sampler, period_ms
