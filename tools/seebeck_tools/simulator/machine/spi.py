"""`SPI` and `SoftSPI`."""

from seebeck_tools.simulator.machine.pins import Pin, pin_numbers, wires_of_controller
from seebeck_tools.simulator.stand_ins import active
from seebeck_tools.simulator.wires import SpiWires

_UNDRIVEN_BYTE = 0xFF
_ESP32_FLAT_OUT_DIVISOR = 200  # of the processor's clock: from there up, SoftSPI ignores `phase`


class _Bus:
    MSB, LSB = 1, 0
    _wires: SpiWires
    _is_heard = True

    def __init__(self, baudrate: int, polarity: int, phase: int, bits: int, firstbit: int) -> None:
        self._hardware = active()
        self._hertz, self._polarity, self._phase = baudrate, polarity, phase
        self._first_bit = firstbit
        self.init(bits=bits)

    def init(
        self,
        baudrate: int = -1,
        *,
        polarity: int = -1,
        phase: int = -1,
        bits: int = 8,
        firstbit: int = -1,
    ) -> None:
        if bits != 8:
            raise ValueError("bits must be 8")
        self._hertz = self._hertz if baudrate < 0 else baudrate
        self._polarity = self._polarity if polarity < 0 else polarity
        self._phase = self._phase if phase < 0 else phase
        self._first_bit = self._first_bit if firstbit < 0 else firstbit

    def deinit(self) -> None:
        """A bus in software holds nothing."""

    def write_readinto(self, sent: bytes, received: bytearray) -> None:
        if len(sent) != len(received):
            raise ValueError("buffers must be the same length")
        self._hardware.work()
        mode, deaf_byte = self._mode(), self._deaf_byte()
        for index, byte in enumerate(sent):
            heard = self._in_order(byte) if self._is_heard else _UNDRIVEN_BYTE
            answer = self._wires.exchange(heard, mode, self._hertz)
            received[index] = self._in_order(answer) if deaf_byte is None else deaf_byte
            self._hardware.circuit.world.advance(8e6 / self._hertz)

    def write(self, sent: bytes) -> None:
        self.write_readinto(sent, bytearray(len(sent)))

    def readinto(self, received: bytearray, write: int = 0) -> None:
        self.write_readinto(bytes([write]) * len(received), received)

    def read(self, count: int, write: int = 0) -> bytes:
        self.readinto(received := bytearray(count), write)
        return bytes(received)

    def _mode(self) -> int:
        return self._polarity << 1 | self._phase

    def _in_order(self, byte: int) -> int:
        return byte if self._first_bit == self.MSB else int(f"{byte:08b}"[::-1], 2)

    def _deaf_byte(self) -> int | None:
        """What is read in place of the chips' answers, if those do not arrive."""
        raise NotImplementedError


class SPI(_Bus):
    def __init__(
        self,
        id: int,
        baudrate: int = 1_000_000,
        *,
        polarity: int = 0,
        phase: int = 0,
        bits: int = 8,
        firstbit: int = _Bus.MSB,
        **pins: Pin | None,
    ) -> None:
        self._id = id
        wired = pin_numbers(pins)
        self._wires = wires_of_controller(active().circuit.spi, id, wired) or SpiWires(wired)
        super().__init__(baudrate, polarity, phase, bits, firstbit)

    def init(self, baudrate: int = -1, **options: int) -> None:
        super().init(baudrate, **options)
        hardware, settings = self._hardware, (self._hertz, self._polarity, self._phase)
        # An ESP32's bus outlives a soft reset, and does nothing if its settings are the same.
        if not hardware.is_esp32 or hardware.spi_settings.get(self._id) != settings:
            hardware.pads_taken_from_spi -= {self._wires.pins.get("miso")}
        hardware.spi_settings[self._id] = settings

    def deinit(self) -> None:
        self._hardware.spi_settings.pop(self._id, None)

    def _deaf_byte(self) -> int | None:
        is_taken = self._wires.pins.get("miso") in self._hardware.pads_taken_from_spi
        return 0 if self._hardware.is_esp32 and is_taken else None


class SoftSPI(_Bus):
    """Clocks the bus that shares its clock pin. A data pin that is elsewhere carries nothing."""

    def __init__(
        self,
        baudrate: int = 500_000,
        *,
        polarity: int = 0,
        phase: int = 0,
        bits: int = 8,
        firstbit: int = _Bus.MSB,
        sck: Pin | None = None,
        mosi: Pin | None = None,
        miso: Pin | None = None,
    ) -> None:
        if sck is None or mosi is None or miso is None:
            raise ValueError("must specify all of sck/mosi/miso")
        wired = pin_numbers({"sck": sck, "mosi": mosi, "miso": miso})
        self._wires = max(
            (bus for bus in active().circuit.spi.values() if bus.pins["sck"] == wired["sck"]),
            key=lambda bus: len(bus.pins.items() & wired.items()),
            default=SpiWires(wired),
        )
        self._is_heard = self._wires.pins.get("mosi") == wired["mosi"]
        self._hears = self._wires.pins["miso"] == wired["miso"]
        super().__init__(baudrate, polarity, phase, bits, firstbit)

    def _mode(self) -> int:
        hardware = self._hardware
        is_flat_out = self._hertz >= hardware.processor_hz // _ESP32_FLAT_OUT_DIVISOR
        return self._polarity << 1 if hardware.is_esp32 and is_flat_out else super()._mode()

    def _deaf_byte(self) -> int | None:
        return None if self._hears else _UNDRIVEN_BYTE
