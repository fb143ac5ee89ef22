"""Garbles well-formed inputs. The same seed always gives the same cases."""

import itertools
import random
import re

MOST_BYTES = 20_000
_NUMBER = re.compile(rb"-?\d+(?:\.\d+)?")
_NUMBERS = b"0 -0 -1 255 256 65536 1073741824 4294967296 1e38 1e99 1e999 1e-99 .5 nan inf".split()
_NUMBERS += [b"9" * 20, b"9" * 200, b"9" * 5000, b"0." + b"0" * 60 + b"1", "²".encode(), b"1_0"]
_ODDMENTS = [bytes([byte]) for byte in b"\0\t\n\r \"'(),-.:;=[\\]{}%\x7f\x80\xc0\xff"]
_ODDMENTS += [b"\r\n", b"null", b"true", b"[]", b"{}", b'""', b"\\ud800", b"\xed\xa0\x80"]
_ODDMENTS += [sign.encode() for sign in "é€ß٣\x85\xa0\u2028\ufeff🔥"]


def cases(samples, words, seed):
    """The samples themselves, then garbled ones without end."""
    chance = random.Random(seed)
    garbled = (_garbled(chance, samples, words) for _ in itertools.count())
    return itertools.chain(samples, garbled)


def _garbled(chance, samples, words):
    data = chance.choice(samples)
    for _ in range(chance.choice((1, 1, 1, 2, 2, 3, 6))):
        start, end, patch = _edit(chance, data, samples, words)
        data = (data[:start] + patch + data[end:])[:MOST_BYTES]
    return data


def _edit(chance, data, samples, words):
    """A span of `data`, and what takes its place."""
    start = chance.randint(0, len(data))
    end = start + chance.choice((0, 1, 1, 2, 4, 16))
    match chance.choice(
        ("bit", "byte", "cut", "drop", "repeat", "splice", "odd", "word", "number")
    ):
        case "bit" if start < len(data):
            return start, start + 1, bytes([data[start] ^ 1 << chance.randrange(8)])
        case "byte":
            return start, start + 1, chance.randbytes(1)
        case "cut":
            return start, len(data), b""
        case "drop":
            return start, end, b""
        case "repeat":
            return start, end, data[start:end] * chance.choice((2, 3, 40, 300, 3000))
        case "splice":
            other = chance.choice(samples)
            at = chance.randint(0, len(other))
            return start, end, other[at : at + chance.choice((4, 16, len(other)))]
        case "word" if words:
            spans = [found.span() for found in re.finditer(rb"\w+", data)]
            return *chance.choice([(start, end), *spans]), chance.choice(words)
        case "number" if spans := [found.span() for found in _NUMBER.finditer(data)]:
            return *chance.choice(spans), chance.choice(_NUMBERS + _ODDMENTS)
    return start, end, chance.choice(_ODDMENTS)
