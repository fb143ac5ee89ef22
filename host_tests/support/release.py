"""The released code, from git's history."""

import io
import os
import subprocess
import sys
import tarfile

import pytest

from seebeck_tools import paths

COMMIT = "d74d216"


def run_as_released(folder, program):
    """Unpacks the release into `folder`, and runs a program there against it."""
    archive = subprocess.run(["git", "archive", COMMIT], cwd=paths.CHECKOUT, capture_output=True)
    if archive.returncode:
        pytest.skip(f"this checkout's history lacks the release, {COMMIT}")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as tar:
        tar.extractall(folder, filter="data")
    search_path = os.pathsep.join(str(folder / name) for name in ("firmware", "tools"))
    environment = os.environ | {"PYTHONPATH": search_path}
    subprocess.run([sys.executable, "-c", program], cwd=folder, env=environment, check=True)
