"""Fast capture of one channel. None of it is loaded until a capture is asked for."""

from seebeck.compat import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Protocol

    from seebeck.compat import _Time

    class _FineTime(_Time, Protocol):
        def ticks_us(self) -> int: ...

    time: _FineTime
else:
    from seebeck.compat import time  # noqa: F401
