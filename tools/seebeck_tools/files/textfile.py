"""Opens users' text files, in whatever encoding their editor or spreadsheet chose."""

import codecs
import io
import sys
from functools import cache
from pathlib import Path
from typing import Any, BinaryIO

from seebeck_tools.errors import UserError

_SAMPLE_BYTES = 4096
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OR_WINDOWS_1252 = "seebeck-windows-1252"


@cache
def _say_once_that_it_is_a_guess() -> None:
    note = "This file is not in UTF-8, so it is read as Windows-1252. If its text comes out"
    print(note, "garbled, save it as UTF-8.", file=sys.stderr)


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    _say_once_that_it_is_a_guess()
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_OR_WINDOWS_1252, _as_windows_1252)


def open_binary(path: Path) -> io.BufferedReader:
    try:
        return path.open("rb")
    except OSError as error:
        raise UserError(f"Cannot read {path}: {error.strerror}. Check the path.") from error


def decoded(raw: BinaryIO, name: str, encoding: str | None = None) -> io.TextIOWrapper:
    """UTF-8, UTF-16 or UTF-32. Bytes that are not UTF-8 are read as Windows-1252."""
    buffered = raw if isinstance(raw, io.BufferedReader) else io.BufferedReader(raw)  # type: ignore[type-var]
    try:
        return _wrapped(buffered, name, encoding)
    except UserError:
        buffered.close()
        raise


def _wrapped(
    buffered: "io.BufferedReader[Any]", name: str, encoding: str | None
) -> io.TextIOWrapper:
    if encoding:
        try:
            return io.TextIOWrapper(buffered, encoding, errors="replace", newline="")
        except LookupError as error:
            raise UserError(f"There is no text encoding {encoding!r}. Try cp1252.") from error
    encoding = _sniff(buffered.peek(_SAMPLE_BYTES)[:_SAMPLE_BYTES], name)
    errors = _OR_WINDOWS_1252 if encoding == "utf-8-sig" else "replace"
    return io.TextIOWrapper(buffered, encoding, errors=errors, newline="")


def read_text(path: Path, most_characters: int) -> str:
    """A small file's text, with every line ending in a line feed."""
    with decoded(open_binary(path), str(path)) as file:
        text = file.read(most_characters + 1)
    if len(text) > most_characters:
        raise UserError(f"{path} is over {most_characters} characters. Is it the right file?")
    return text.rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _sniff(sample: bytes, name: str) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if sample.startswith(mark):
            return encoding
    even_zeros, odd_zeros = sample[0::2].count(0), sample[1::2].count(0)
    if max(even_zeros, odd_zeros) > len(sample) / 4 and min(even_zeros, odd_zeros) < 8:
        return "utf-16-le" if odd_zeros > even_zeros else "utf-16-be"
    if b"\0" in sample.rstrip(b"\0") or sample.startswith(b"PK\x03\x04"):
        raise UserError(f"{name} is not a text file. If it is a workbook, save it as CSV.")
    return "utf-8-sig"
