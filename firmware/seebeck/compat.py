"""What MicroPython has built in, and its equivalent under CPython."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Protocol

    import micropython as micropython
    from micropython import const as const

    class _Time(Protocol):
        """The stubs make ticks opaque, but we keep them in arrays of integers."""

        def ticks_ms(self) -> int: ...
        def ticks_us(self) -> int: ...
        def ticks_add(self, ticks: int, delta: int) -> int: ...
        def ticks_diff(self, later: int, earlier: int) -> int: ...
        def sleep_ms(self, ms: int) -> None: ...
        def sleep_us(self, us: int) -> None: ...

    class _Pointer(Protocol):
        def __getitem__(self, index: int) -> int: ...
        def __setitem__(self, index: int, value: int) -> None: ...

    time: _Time

    def collect_garbage() -> None: ...
    def collect_after(allocated_bytes: int) -> None: ...
    def free_bytes() -> int: ...
    def ptr8(buffer: object) -> _Pointer: ...
    def ptr32(buffer_or_address: object) -> _Pointer: ...
    def uint(pointer: _Pointer) -> int: ...
elif sys.implementation.name == "micropython":
    import time
    from gc import collect as collect_garbage
    from gc import mem_free as free_bytes
    from gc import threshold as collect_after

    import micropython
    from micropython import const

    ptr8 = ptr32 = uint = None  # viper compiles these as casts, and never looks them up
else:
    from seebeck.cpython import (  # noqa: F401
        collect_after,
        collect_garbage,
        const,
        free_bytes,
        micropython,
        ptr8,
        ptr32,
        time,
        uint,
    )
