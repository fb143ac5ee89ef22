"""The released code, from git's history."""

import io
import os
import subprocess
import sys
import tarfile

import pytest

from seebeck_tools import paths

COMMIT = "d74d216"


def unpack_release(folder):
    archive = subprocess.run(["git", "archive", COMMIT], cwd=paths.CHECKOUT, capture_output=True)
    if archive.returncode:
        pytest.skip(f"this checkout's history lacks the release, {COMMIT}")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as tar:
        tar.extractall(folder, filter="data")


def run_against(checkout, folder, program):
    """Runs a program in `folder`, with that checkout's code. Returns what it printed."""
    search_path = os.pathsep.join(str(checkout / name) for name in ("firmware", "tools"))
    environment = os.environ | {"PYTHONPATH": search_path}
    command = [sys.executable, "-c", program]
    return subprocess.check_output(command, cwd=folder, env=environment, encoding="utf-8")


def run_as_released(folder, program):
    """Unpacks the release into `folder`, and runs a program there against it."""
    unpack_release(folder)
    return run_against(folder, folder, program)
