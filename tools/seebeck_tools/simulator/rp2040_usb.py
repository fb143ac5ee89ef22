"""The host's end of the emulated RP2040's USB serial port."""

from typing import Any

from rp2040py.usb.cdc import USBCDC

# A full-speed host collects a bulk packet within a microframe of its hub's, at best.
_PACKET_DELAY_US = 125


class UsbHost:
    def __init__(self, mcu: Any) -> None:
        self._controller = controller = mcu.usb_ctrl
        self._to_board = bytearray()
        self._from_board = bytearray()
        self._waiting_read: tuple[int, int] | None = None
        self._is_reading = True
        self.connections = 0
        self._cdc = cdc = USBCDC(controller)
        cdc.on_serial_data = self._from_board.extend
        cdc.on_device_connected = self._connected
        self._control_read = controller.on_endpoint_read
        self._controller_reset = controller.on_reset
        controller.on_endpoint_read = self._endpoint_read
        controller.on_reset = self._reset
        controller.write_delay_microseconds = _PACKET_DELAY_US

    def write(self, data: bytes) -> None:
        self._to_board += data
        self._deliver()

    def read(self) -> bytes:
        data = bytes(self._from_board)
        self._from_board.clear()
        return data

    def set_reading(self, is_reading: bool) -> None:
        """A host that does not read leaves the board's packet where it is."""
        if is_reading == self._is_reading:
            return
        self._is_reading = is_reading
        self._controller.write_delay_microseconds = _PACKET_DELAY_US if is_reading else 1e12
        for endpoint in self._controller.endpoint_write_alarms:
            if is_reading and endpoint.buffers:
                endpoint.alarm.schedule(_PACKET_DELAY_US * 1000)

    def _connected(self) -> None:
        self.connections += 1

    def _reset(self) -> None:
        self._waiting_read = None
        self._controller_reset()

    def _endpoint_read(self, endpoint: int, size: int) -> None:
        """rp2040py answers at once with an empty packet: an interrupt storm that no host makes."""
        if endpoint == 0:
            self._control_read(endpoint, size)
        else:
            self._waiting_read = endpoint, size
            self._deliver()

    def _deliver(self) -> None:
        if self._waiting_read and self._to_board:
            endpoint, size = self._waiting_read
            self._waiting_read = None
            self._controller.endpoint_read_done(endpoint, bytes(self._to_board[:size]))
            del self._to_board[:size]
