"""Asks the package index whether Seebeck would install, with no compiler, on other computers.

uv resolves as pip does: to the newest version, whether or not that has a wheel for the computer.
"""

import json
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path
from urllib.parse import unquote

from packaging import tags
from packaging.requirements import Requirement
from packaging.utils import parse_wheel_filename

from seebeck_tools import paths

PYTHONS = ((3, 11), (3, 12), (3, 13), (3, 14))
PURE_SOURCE = {"esptool"}  # it has no wheel, and nothing to compile


def linux(machine):
    """With the C library of Debian 12, which is the oldest to have Python 3.11."""
    names = ["manylinux1", "manylinux2010", "manylinux2014"]
    names += [f"manylinux_2_{minor}" for minor in range(5, 37)]
    return "linux", machine, [f"{name}_{machine}" for name in names]


def mac(machine):
    return "darwin", machine, list(tags.mac_platforms((12, 0), machine))


COMPUTERS = {
    "Linux, x86-64": linux("x86_64"),
    "Linux, 64-bit ARM": linux("aarch64"),
    "Linux, ARMv7": linux("armv7l"),
    "Linux, ARMv6": linux("armv6l"),
    "macOS, Intel": mac("x86_64"),
    "macOS, Apple silicon": mac("arm64"),
    "Windows, x86-64": ("win32", "AMD64", ["win_amd64"]),
}


def dependencies():
    project = tomllib.loads((paths.CHECKOUT / "pyproject.toml").read_text("utf-8"))["project"]
    return list(map(Requirement, project["dependencies"]))


def markers_of(computer, python):
    system, machine, _ = COMPUTERS[computer]
    version = "{}.{}".format(*python)
    return {"sys_platform": system, "platform_machine": machine, "python_version": version}


def wanted_on(computer, python):
    markers = markers_of(computer, python)
    return [each for each in dependencies() if not each.marker or each.marker.evaluate(markers)]


def resolve(computer, python):
    requirements = [f"{each.name}{each.specifier}" for each in wanted_on(computer, python)]
    only = " and ".join(
        f"{key} == '{value}'" for key, value in markers_of(computer, python).items()
    )
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "pyproject.toml").write_text(
            f'[project]\nname = "trial"\nversion = "0"\nrequires-python = ">=3.11"\n'
            f"dependencies = {json.dumps(requirements)}\n"
            f"[tool.uv]\nenvironments = {json.dumps([only])}\n"
        )
        command = [sys.executable, "-m", "uv", "lock", "--quiet", "--python", sys.executable]
        subprocess.run(command, cwd=folder, check=True)
        packages = tomllib.loads(Path(folder, "uv.lock").read_text("utf-8"))["package"]
    return [package for package in packages if package["name"] != "trial"]


def lacking(computer, python):
    """The packages that would need a compiler, or that have no source either."""
    platforms, abi = COMPUTERS[computer][2], "cp{}{}".format(*python)
    usable = {*tags.cpython_tags(python, [abi], platforms)}
    usable |= {*tags.compatible_tags(python, abi, platforms)}
    for package in resolve(computer, python):
        names = (unquote(wheel["url"].rpartition("/")[2]) for wheel in package.get("wheels", ()))
        has_wheel = any(parse_wheel_filename(name)[3] & usable for name in names)
        if not has_wheel and package["name"] not in PURE_SOURCE:
            yield f"{package['name']} {package['version']}"


def trouble_on(computer, python):
    try:
        missing = ", ".join(lacking(computer, python))
    except subprocess.CalledProcessError:
        return "does not resolve; uv says why above"
    return missing and f"no wheel for {missing}"


def main():
    failures = 0
    for computer in COMPUTERS:
        for python in PYTHONS:
            trouble = trouble_on(computer, python)
            failures += bool(trouble)
            print(
                f"{computer}, Python {python[0]}.{python[1]}: {trouble or 'resolves'}", flush=True
            )
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main())
