"""Stock MicroPython and its own network stack, on the emulated Pico W, with everything on."""

import json
import os
import subprocess
import sys
import time

import pytest
from rp2040py.boards import build_rp2040

from seebeck_tools import paths
from seebeck_tools.simulator.rp2040_radio import Radio
from support.counterparts import program
from support.emulated import image

NEAR_300 = pytest.approx(300, abs=0.05)


def test_frames_received_leave_the_radios_credit_alone():
    """The driver stalls when the credit, a packet's tenth byte, meets its count of sends."""
    radio = Radio(build_rp2040("pico"))
    for _ in range(300):
        radio.deliver(bytes(60))
    assert {packet[9] for packet in radio._bus._rx_queue} == {1}


@pytest.mark.slow
def test_it_serves_everything_and_a_stalled_client_costs_no_period():
    image(needs_radio=True)
    program("mosquitto", "mosquitto"), program("ip", "iproute2")
    trial = [program("unshare", "util-linux"), "--net", "--map-root-user", "true"]
    if subprocess.call(trial) or not os.access("/dev/net/tun", os.W_OK):
        pytest.skip("this computer allows no network namespace, or no TAP device")
    command = [sys.executable, "-m", "campaigns.pico_w"]
    output = subprocess.check_output(command, cwd=paths.CHECKOUT / "host_tests", timeout=1500)
    seen = json.loads(output)
    assert seen["state"] == "joined,10.0.0.2,ok,ok,ok"
    temperatures = [each["temperature"] for each in (*seen["readings"], seen["published"])]
    assert [*temperatures, float(seen["scpi"]), seen["artisan"]["data"]["Flue"]] == [NEAR_300] * 5
    assert len(seen["discovery"]["cmps"]) == 6
    assert seen["alerts"] == ["Started after the power came on.", "Kiln: high alarm, at 300 °C."]
    assert float(seen["clock_s"]) == pytest.approx(time.time(), abs=1500)
    assert (seen["missed"], seen["troubles"]) == ("0,0", '+0,"No error";POWER')
