"""The firmware's instrument outside its loop, for tests that drive it themselves."""

import tempfile
from pathlib import Path

from seebeck.instrument.conflicts import shortest_period_ms
from seebeck.instrument.files import PROFILE_PATH
from seebeck.instrument.sampling.sampler import Sampler
from seebeck_tools.simulator.on_cpython import Folder, replace_files_and_serial


def built(bench, flash):
    """Call it inside `with bench`. `flash` is a folder."""
    from seebeck.instrument.board import build

    (flash / PROFILE_PATH).write_text(bench.profile.board_json())
    replace_files_and_serial(Folder(flash), bench.hardware)
    return build()


def busy_sampler(bench, on_reading):
    """A sampler that has begun, and its period: so short that the chips are always busy."""
    with tempfile.TemporaryDirectory() as flash:
        channels = built(bench, Path(flash)).channels
    probes = [channel.probe for channel in channels]
    period_ms = max(100, *(shortest_period_ms(probe, probes) for probe in probes))
    for channel in channels:
        channel.period_ms = period_ms
    sampler = Sampler(channels, on_reading)
    sampler.begin()
    return sampler, period_ms
