"""A file's or a pipe's text, whose beginning can be read twice."""

import io
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import SpooledTemporaryFile

from seebeck_tools.errors import UserError
from seebeck_tools.files.textfile import decoded, open_binary

MOST_LINE_CHARACTERS = 65_536
_MOST_BYTES_IN_MEMORY = 4_000_000


class Source:
    """`-` is standard input."""

    def __init__(self, path: Path, encoding: str | None) -> None:
        is_piped = str(path) == "-"
        self.name = "Standard input" if is_piped else str(path)
        if is_piped and not sys.stdin:
            raise UserError("Standard input is closed. Pipe the table in, or name its file.")
        self._raw = sys.stdin.buffer if is_piped else open_binary(path)
        self._text = decoded(self._raw, self.name, encoding)
        self._seen = SpooledTemporaryFile(  # noqa: SIM115
            _MOST_BYTES_IN_MEMORY, "w+", encoding="utf-8", newline=""
        )

    def __enter__(self) -> "Source":
        return self

    def __exit__(self, *exception: object) -> None:
        self._seen.close()
        self._text.close()

    @property
    def bytes_read(self) -> int:
        return self._raw.tell() if self._raw.seekable() else 0

    @property
    def size_bytes(self) -> int | None:
        """None for a pipe."""
        return os.fstat(self._raw.fileno()).st_size or None

    def is_in(self, path: Path) -> bool:
        try:
            return path.is_file() and os.path.samestat(path.stat(), os.fstat(self._raw.fileno()))
        except OSError:
            return False

    def preview(self) -> Iterator[str]:
        """Lines that will be read again after `rewind`."""
        try:
            while line := self._tidy(self._text.readline(MOST_LINE_CHARACTERS)):
                self._seen.write(self.within_limit(line))
                yield line
        except UnicodeError as error:
            raise UserError(f"Cannot read {self.name}: {error}. Check --encoding.") from error

    def rewind(self) -> None:
        self._seen.seek(0)

    def line(self) -> str:
        """Empty at the end."""
        line = self._seen.readline() or self._text.readline(MOST_LINE_CHARACTERS)
        return self.within_limit(self._tidy(line))

    def block(self, characters: int) -> str:
        """About so many characters, in whole lines. Empty at the end."""
        text = self._seen.read(characters) or self._text.read(characters)
        return self._tidy(text if text.endswith("\n") else text + self.line())

    def within_limit(self, line: str) -> str:
        if len(line) >= MOST_LINE_CHARACTERS:
            raise UserError(f"{self.name} has a line of over 64 KB. Is it the right file?")
        return line

    def lines_of(self, block: str) -> list[str]:
        return [self.within_limit(line) for line in io.StringIO(block, newline="")]

    @staticmethod
    def _tidy(text: str) -> str:
        """Files that were joined end to end have a byte-order mark at each joint."""
        return text.rstrip("\x1a\0").replace("\ufeff", "")
