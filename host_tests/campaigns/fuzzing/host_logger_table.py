"""A logger's file, as `seebeck convert` reads it."""

import contextlib
import csv
import zlib
from pathlib import Path

from support.converting import run
from support.harness import DATA

SAMPLES = [path.read_bytes() for path in sorted((DATA / "logger-files").iterdir())]
SAMPLES += [
    b"Rate 10 Hz\nt U/mV cold\n0 4.096 25\n1 3.096 25\nErrors 2\n",
    "t;emf (µV)\r\n0,5;4096,0\r\n1,5;OPEN\r\n".encode("utf-16"),
    b"t,emf (mV),note\n" + b'0,4.096,"a, b"\n1,-1.5e0,\n' * 110,
]
WORDS = b"mV (V) uV degF emf cold CJ time OPEN NaN Unit CH Y_Unit_Label --- # 10:00:00 | =1".split()
OPTIONS = (
    "",
    "",
    "--column 2 --voltage-unit mV",
    "--column 1 --voltage-unit uV --cold-column 2",
    "--column emf --decimal comma --cold 25",
    "--encoding utf-16",
)
LOWEST_CELSIUS, HIGHEST_CELSIUS = -270, 1372  # of type K


def checker():
    return contextlib.nullcontext(check)


def check(data):
    source, output = Path("in.csv"), Path("out.csv")
    source.write_bytes(data)
    output.write_text("earlier")
    options = OPTIONS[zlib.crc32(data) % len(OPTIONS)].split()
    result = run("convert", "--type", "K", source, "-o", output, *options)
    assert source.read_bytes() == data
    assert sorted(Path().iterdir()) == [source, output], "a draft was left"
    if result.exit_code and "No row could be converted" not in result.stderr:
        assert output.read_text() == "earlier"
        return
    with output.open(encoding="utf-8", newline="") as file:
        header, *rows = csv.reader(file)
    for row in rows:
        assert len(row) == len(header), row
        celsius, status = row[-2:]
        assert (
            LOWEST_CELSIUS <= float(celsius) <= HIGHEST_CELSIUS if status == "ok" else not celsius
        )
