"""`UART`. Bytes take no time on the line, and none is lost."""

from seebeck_tools.simulator.stand_ins import active


class UART:
    def __init__(self, id: int, *line_settings: object, timeout: int = 0, **more: object) -> None:
        self._hardware = active()
        self._line = self._hardware.uarts[id]
        self._timeout_ms = timeout

    def init(self, *line_settings: object, timeout: int | None = None, **more: object) -> None:
        self._timeout_ms = self._timeout_ms if timeout is None else timeout

    def write(self, data: bytes | str) -> int:
        self._hardware.work()
        encoded = data.encode() if isinstance(data, str) else data
        self._line.sent += encoded
        return len(encoded)

    def any(self) -> int:
        self._hardware.look()
        return len(self._line.received)

    def read(self, count: int | None = None) -> bytes | None:
        return self._take(count) if self._await_bytes() else None

    def readline(self) -> bytes | None:
        if not self._await_bytes():
            return None
        return self._take(self._line.received.find(b"\n") + 1 or None)

    def _await_bytes(self) -> bool:
        hardware, received = self._hardware, self._line.received
        then_us = hardware.circuit.world.now_us + 1000 * self._timeout_ms
        while not self.any() and hardware.circuit.world.now_us < then_us:
            hardware.sleep_ms(1)
        return bool(received)

    def _take(self, count: int | None) -> bytes:
        data = bytes(self._line.received[:count])
        del self._line.received[:count]
        return data
