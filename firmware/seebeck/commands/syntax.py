"""SCPI's grammar: chains, keywords in short and long form, and channel lists."""

_CLOSERS = {34: 34, 39: 39, 40: 41}  # both quotes, and a bracket


class CommandError(Exception):
    """`code` is SCPI's standard number, and `detail` says what to do."""

    def __init__(self, code: int, detail: str) -> None:
        super().__init__()
        self.code = code
        self.detail = detail


def split(text: str, separator: str) -> list[str]:
    """At each separator that is outside quotes and brackets."""
    if separator not in text:
        return [text.strip()]
    # In bytes, as MicroPython searches all its names for every str that it makes.
    data, wanted, parts, start, closer = text.encode(), ord(separator), [], 0, 0
    for at, byte in enumerate(data):
        if closer:
            closer = 0 if byte == closer else closer
        elif byte == wanted:
            parts.append(data[start:at].strip().decode())
            start = at + 1
        else:
            closer = _CLOSERS.get(byte, 0)
    return parts + [data[start:].strip().decode()]


def short_form(keyword: str) -> str:
    return keyword.rstrip("abcdefghijklmnopqrstuvwxyz")


def is_keyword(word: str, keyword: str) -> bool:
    """`word` is in capitals."""
    return word == short_form(keyword) or word == keyword.upper()


def is_header(words: list[str], header: str) -> bool:
    """Keywords that the header has in square brackets may be left out."""
    taken = 0
    for keyword in header.replace("[:", ":[").replace(":]", "]:").split(":"):
        if taken < len(words) and is_keyword(words[taken], keyword.strip("[]")):
            taken += 1
        elif keyword[0] != "[":
            return False
    return taken == len(words)


def channel_numbers(text: str, count: int) -> list[int]:
    """From (@1), (@1,3) or (@1:4). As on a meter with slots, 101 is channel 1 too."""
    numbers: list[int] = []
    for item in text[2:-1].split(","):
        ends = [end.strip() for end in item.split(":")]
        if text[:2] + text[-1] != "(@)" or len(ends) > 2 or not all(map(is_digits, ends)):
            raise CommandError(-171, "write a channel list like (@1:2)")
        first, last = (int(end) - (100 if int(end) > 100 else 0) for end in (ends[0], ends[-1]))
        if not (1 <= first <= count and 1 <= last <= count):
            raise CommandError(-222, "the channels are 1 to %d" % count)
        step = 1 if first <= last else -1
        numbers.extend(range(first, last + step, step))
    if len(numbers) > 2 * count + 16:
        raise CommandError(-223, "that channel list is too long")
    return numbers


def is_digits(text: str) -> bool:
    return bool(text) and not text.strip("0123456789")
