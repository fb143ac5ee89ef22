"""A stand-in for MicroPython's `onewire`, wired to the bench that is in use."""

from seebeck_tools.models.ds18b20 import crc8
from seebeck_tools.simulator.machine import Pin
from seebeck_tools.simulator.stand_ins import active

_RESET_US, _SLOT_US = 960, 70


class OneWire:
    def __init__(self, pin: Pin) -> None:
        circuit = active().circuit
        self._world = circuit.world
        wires = {wire.pins["data"]: wire for wire in circuit.onewire.values()}
        if pin.id not in wires:
            raise ValueError(f"the profile has no 1-Wire bus on pin {pin.id}")
        self._wire = wires[pin.id]

    def reset(self) -> bool:
        self._world.advance(_RESET_US)
        return self._wire.reset()

    def writebit(self, level: int) -> int:
        self._world.advance(_SLOT_US)
        return self._wire.slot(level)

    def readbit(self) -> int:
        return self.writebit(1)

    def writebyte(self, byte: int) -> None:
        for bit in range(8):
            self.writebit(byte >> bit & 1)

    def readbyte(self) -> int:
        return sum(self.readbit() << bit for bit in range(8))

    def write(self, data: bytes) -> None:
        for byte in data:
            self.writebyte(byte)

    def readinto(self, buffer: bytearray) -> None:
        buffer[:] = (self.readbyte() for _ in buffer)

    def crc8(self, data: bytes) -> int:
        return crc8(data)
