"""A report as a file: JSON with a version, a checksum and a limit to its size."""

import json
import zlib
from pathlib import Path
from typing import Any

from seebeck_tools.errors import UserError
from seebeck_tools.files.textfile import read_text

Json = dict[str, Any]

FORMAT = 1
MOST_BYTES = 2_000_000
_FORMAT_KEY = "seebeck_report"
_CHECKSUM_KEY = "crc32"

# What a replay relies on. A list stands for any number of its item, and a tuple for one row.
_EXCHANGE = (int, int, str, list, object)
_JOB = {"source": int, "type": str, "ticks_ms": int, "reading": dict, "exchanges": [_EXCHANGE]}
_CHIP = {"model": str, "options": dict, "mains_hz": int, "jobs": [_JOB]}
_REPORT = {"origin": str, "versions": dict, "kernel": dict, "failures": [str], "chips": [_CHIP]}


def as_bytes(report: Json) -> bytes:
    sealed = {_FORMAT_KEY: FORMAT, _CHECKSUM_KEY: _checksum(report), **report}
    content = f"{_laid_out(sealed, '')}\n".encode()
    if len(content) > MOST_BYTES:
        raise UserError(f"The report is over {MOST_BYTES} bytes. Flash a profile with fewer chips.")
    return content


def read_report(path: Path) -> Json:
    text = read_text(path, MOST_BYTES)
    damaged = f"{path} is damaged, or is no report. Use one as `seebeck doctor --report` wrote it."
    try:
        report = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise UserError(damaged) from error
    if not _fits(report, {_FORMAT_KEY: int}):
        raise UserError(damaged)
    version, checksum = report.pop(_FORMAT_KEY), report.pop(_CHECKSUM_KEY, None)
    if version > FORMAT:
        raise UserError(
            f"{path} is a report of format {version}, and this release reads {FORMAT}. "
            "Upgrade Seebeck."
        )
    if version != FORMAT or checksum != _checksum(report) or not _fits(report, _REPORT):
        raise UserError(damaged)
    return dict(report)


def _checksum(report: Json) -> str:
    """Of the content, so that an editor or a mail program may change the layout."""
    return f"{zlib.crc32(json.dumps(report, sort_keys=True, separators=(',', ':')).encode()):08x}"


def _fits(value: object, shape: Any) -> bool:
    if isinstance(shape, dict):
        return isinstance(value, dict) and all(_fits(value.get(key), shape[key]) for key in shape)
    if isinstance(shape, list):
        return isinstance(value, list) and all(_fits(item, shape[0]) for item in value)
    if isinstance(shape, tuple):
        return (
            isinstance(value, list) and len(value) == len(shape) and all(map(_fits, value, shape))
        )
    return isinstance(value, shape)


def _laid_out(value: object, indent: str) -> str:
    """One exchange to a line, so that its owner can read a report before sending it."""
    deeper = indent + " "
    if isinstance(value, dict) and value:
        lines = [f"{json.dumps(key)}: {_laid_out(item, deeper)}" for key, item in value.items()]
        opening, closing = "{", "}"
    elif isinstance(value, list) and value and not isinstance(value[0], int):
        lines = [_laid_out(item, deeper) for item in value]
        opening, closing = "[", "]"
    else:
        return json.dumps(value, separators=(",", ":"))
    return f"{opening}\n{deeper}" + f",\n{deeper}".join(lines) + f"\n{indent}{closing}"
