"""Writes text and numbers into a buffer without the heap. Each returns the new end.

Viper checks no bounds: the caller leaves room.
"""

from seebeck.compat import const, micropython, ptr8

TYPE_CHECKING = const(False)


@micropython.viper
def put_text(buffer: object, at: int, text: object) -> int:
    """`text` is bytes, or a str in ASCII."""
    if TYPE_CHECKING:
        assert isinstance(buffer, bytearray) and isinstance(text, bytes)
    target = ptr8(buffer)
    source = ptr8(text)
    count = int(len(text))  # noqa: RUF046
    for index in range(count):
        target[at + index] = source[index]
    return at + count


@micropython.viper
def put_number(buffer: object, at: int, value: int, decimals: int, digits: int, width: int) -> int:
    """`value` / 10^`decimals`, with at least `digits` digits, set right in `width` columns."""
    if TYPE_CHECKING:
        assert isinstance(buffer, bytearray)
    target = ptr8(buffer)
    rest = 0 - value if value < 0 else value
    end = at
    while rest or end - at < digits + (1 if decimals else 0):  # backwards, then turned round
        if decimals and end - at == decimals:
            target[end] = 46
        else:
            tens = rest // 10
            target[end] = 48 + rest - tens * 10
            rest = tens
        end += 1
    if value < 0:
        target[end] = 45
        end += 1
    while end - at < width:
        target[end] = 32
        end += 1
    last = end - 1
    while at < last:
        rest = target[at]
        target[at] = target[last]
        target[last] = rest
        at += 1
        last -= 1
    return end
