"""One chip's end of an SPI or I2C bus. Nothing here allocates after construction."""

from seebeck.chips.base import require
from seebeck.compat import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import I2C, SPI, Pin


class SpiDevice:
    """Sets its own SPI mode for every transfer, so that chips of any mode can share a bus."""

    def __init__(self, spi: "SPI", cs: "Pin", mode: int) -> None:
        self._spi = spi
        self._cs = cs
        self._phase = mode  # modes 0 and 1 both idle low, so changing over makes no clock edge
        cs.value(1)

    def transfer(self, sent: bytes | bytearray | None, received: bytearray | None) -> None:
        spi, select = self._spi, self._cs
        spi.init(polarity=0, phase=self._phase)
        select.value(0)
        try:
            if sent is None:
                spi.readinto(received)
            elif received is None:
                spi.write(sent)
            else:
                spi.write_readinto(sent, received)
        finally:
            select.value(1)

    def idles_high(self, scratch: bytearray) -> bool:
        """Whether MISO follows its pull-up while no chip is selected."""
        self._spi.readinto(scratch)
        return scratch[0] == scratch[-1] == 0xFF


class I2cDevice:
    """Big-endian registers of one or two bytes. The pointer is written before every read."""

    def __init__(self, i2c: "I2C", address: int) -> None:
        self._i2c = i2c
        self._address = address
        self._buffers = (bytearray(1), bytearray(2), bytearray(3))

    def read(self, register: int, size: int = 2) -> int:
        data = self._buffers[size - 1]
        self._i2c.readfrom_mem_into(self._address, register, data)
        return data[0] << 8 | data[1] if size == 2 else data[0]

    def write(self, register: int, value: int, size: int = 2) -> None:
        data = self._buffers[size]
        data[0] = register
        data[1] = value >> 8
        data[size] = value & 0xFF
        # Not writeto_mem, which allocates on rp2. SoftI2C reports a refused byte by the count.
        require(self._i2c.writeto(self._address, data) == size + 1)

    def read_guarded(
        self, register: int, guard: int, expected: int, guard_size: int = 2, mask: int = 0xFFFF
    ) -> int:
        """Reads a register between two looks at one whose content, under `mask`, is known.

        A chip that resets, or a line that fails or mends in mid-read, raises no bus error.
        """
        require(self.read(guard, guard_size) & mask == expected)
        value = self.read(register)
        require(self.read(guard, guard_size) & mask == expected)
        return value
