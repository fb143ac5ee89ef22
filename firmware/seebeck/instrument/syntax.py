"""SCPI's grammar: chains, keywords in short and long form, strings and channel lists."""

from seebeck.compat import const
from seebeck.instrument.errors import CommandError

_SMALL_A = const(97)
_CLOSERS = {34: 34, 39: 39, 40: 41}  # both quotes, and a bracket


def split(text: str, separator: str) -> list[str]:
    """At each separator that is outside quotes and brackets."""
    if separator not in text:
        return [text.strip()]
    parts: list[str] = []
    for piece in text.split(separator):
        if parts and _is_unclosed(parts[-1]):
            parts[-1] += separator + piece
        else:
            parts.append(piece)
    return [part.strip() for part in parts]


def _is_unclosed(text: str) -> bool:
    if '"' not in text and "'" not in text:
        return text.rfind("(") > text.rfind(")")
    closer = 0
    for byte in text.encode():  # MicroPython searches all its names for every str that it makes
        if not closer:
            closer = _CLOSERS.get(byte, 0)
        elif byte == closer:
            closer = 0
    return closer != 0


def short_form(keyword: str) -> str:
    return keyword.rstrip("abcdefghijklmnopqrstuvwxyz")


def shortest_header(header: str) -> str:
    """Of a header whose only square brackets are at its start."""
    required = header[header.find("]") + 1 :].encode()
    return bytes([byte for byte in required if byte < _SMALL_A]).decode()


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


def keyword_among(text: str, keywords: "tuple[str, ...]") -> str:
    """The short form of the one that `text` names."""
    word = text.upper()
    for keyword in keywords:
        if keyword[0] == word[0] and is_keyword(word, keyword):
            return short_form(keyword)
    raise CommandError(-224, "use one of " + " ".join(keywords))


def quoted(text: str) -> str:
    return '"%s"' % text.replace('"', '""')


def quoted_list(texts: list[str]) -> str:
    return ",".join([quoted(text) for text in texts or [""]])


def unquoted(text: str) -> str:
    quote = text[0]
    if quote not in "\"'":
        return text
    inner = text[1:-1]
    if len(text) < 2 or text[-1] != quote or quote in inner.replace(quote * 2, ""):
        raise CommandError(-151, "close the quotes and double any inside")
    return inner.replace(quote * 2, quote)
