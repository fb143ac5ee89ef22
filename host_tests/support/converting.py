"""Runs `seebeck convert` in this process, on a file or on piped text."""

import csv
import io

from click.testing import CliRunner

from seebeck_tools.cli import seebeck


def run(*arguments, **options):
    return CliRunner().invoke(seebeck, [*map(str, arguments)], catch_exceptions=False, **options)


def piped(text, *options):
    types = () if "--type" in options else ("--type", "K")
    return run("convert", *types, "-", *options, input=text.encode())


def table_in(result):
    assert result.exit_code == 0, result.stderr
    return list(csv.reader(io.StringIO(result.stdout)))


def outcomes(result):
    """Row after row, each probe's temperature, or its status if it has none."""
    header, *rows = table_in(result)
    columns = [at for at, heading in enumerate(header) if heading.endswith("status")]
    assert all(len(row) == len(header) for row in rows)
    assert all((row[at] == "ok") == bool(row[at - 1]) for row in rows for at in columns)
    return " ".join(row[at - 1] or row[at] for row in rows for at in columns)
