"""`read_async` on the emulated RP2040, with MicroPython's own asyncio and real timing."""

import pytest

from seebeck_tools.deploy.bundle import board_files
from seebeck_tools.simulator import start
from seebeck_tools.simulator.raw_repl import RawRepl
from support import awaiting
from support.emulated import image


@pytest.mark.slow
def test_probes_are_awaited_and_cancelled_on_a_board():
    image()
    bench = awaiting.bench_for_it()
    files = board_files(bench.profile, "armv6m") | {"awaiting.py": awaiting.SOURCE.encode()}
    del files["main.py"]
    with start(bench, "rp2040", files=files) as board:
        board.run_for(1000)
        printed = RawRepl(board).exec(
            "import awaiting, asyncio; asyncio.run(awaiting.main(asyncio))"
        )
    assert printed.splitlines() == awaiting.PRINTED
