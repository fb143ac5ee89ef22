"""The emulated Pico W's radio, on a link that reaches nothing but what it is handed."""

from collections.abc import Callable
from typing import Any

from rp2040py.external.cyw43 import net
from rp2040py.external.cyw43.chip import Cyw43439
from rp2040py.external.cyw43.nat import GUEST_IP, DhcpServer

WIFI_NAME = "RP2040PY-GUEST"  # the one that its model joins, with any password
BOARD_ADDRESS = ".".join(map(str, GUEST_IP))


class Radio:
    """It takes the place of rp2040py's bridge, which would relay to the computer's network.

    The board gets its lease here. Every other frame that it sends goes to `on_frame`.
    """

    def __init__(self, mcu: Any) -> None:
        self.on_frame: Callable[[bytes], object] = lambda frame: None
        self._dhcp = DhcpServer()
        chip: Any = Cyw43439()
        chip.attach(mcu)
        self._bus = chip.bus
        self._bus.nat_bridge = self

    def deliver(self, frame: bytes) -> None:
        # rp2040py grants leave to send one more frame for each received, too. The count is of
        # 8 bits, so every 256 frames the board's driver would see none left, and stall.
        self._bus._bus_data_credit -= 1
        self._bus.queue_rx_ethernet_frame(frame)

    def handle_outbound_ethernet_frame(self, frame: bytes) -> None:
        parsed = net.parse_ethernet(frame)
        if lease := parsed and self._dhcp.maybe_handle(parsed):
            self.deliver(lease)
        else:
            self.on_frame(bytes(frame))

    def reset(self) -> None:
        """The board has left the access point. There is nothing to forget."""
