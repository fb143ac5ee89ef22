"""The host's end of the emulated RP2040's USB serial port."""

from typing import Any

from rp2040py.usb.cdc import USBCDC

_PACKET_DELAY_NS = 125_000  # about how often a host asks a full-speed device for a bulk packet
_EP2_IN_BUFFER_CONTROL, _AVAILABLE = 0x90, 1 << 10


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
        self._waiting_packet: int | None = None
        self._collection = mcu.clock.create_alarm(self._collect)
        self._dpram_updated, controller.dpram_updated = controller.dpram_updated, self._hold_packet

    def write(self, data: bytes) -> None:
        self._to_board += data
        self._deliver()

    def read(self) -> bytes:
        data = bytes(self._from_board)
        self._from_board.clear()
        return data

    def set_reading(self, is_reading: bool) -> None:
        """A host that does not read leaves the board's packet where it is."""
        if is_reading and not self._is_reading:
            self._collection.schedule(_PACKET_DELAY_NS)
        self._is_reading = is_reading

    def _hold_packet(self, offset: int, value: int) -> None:
        """rp2040py would take it the moment that it is offered, so a port could never fill."""
        if offset == _EP2_IN_BUFFER_CONTROL and value & _AVAILABLE:
            self._waiting_packet = value
            self._collection.schedule(_PACKET_DELAY_NS)
        else:
            self._dpram_updated(offset, value)

    def _collect(self) -> None:
        if self._is_reading and self._waiting_packet is not None:
            value, self._waiting_packet = self._waiting_packet, None
            self._dpram_updated(_EP2_IN_BUFFER_CONTROL, value)

    def _connected(self) -> None:
        self.connections += 1

    def _reset(self) -> None:
        self._waiting_read = self._waiting_packet = None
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
