"""The kernel and the digit printer as mpy-cross compiles them, on RISC-V and the Cortex-M33."""

import platform
import runpy
import sys
from functools import partial
from itertools import product
from pathlib import Path

import pytest

from seebeck import Thermocouple, kernel
from seebeck_tools import paths
from seebeck_tools.deploy import compiler
from seebeck_tools.errors import UserError
from support import kernel_bits
from support.viper_machine import CORES, Cell, Miscompiled, viper_functions

KERNEL = paths.FIRMWARE_PACKAGE / "kernel.py"
(DIGITS,) = paths.FIRMWARE_PACKAGE.rglob("digits.py")
OLDEST_ALLOWED = "{}.{}.0".format(*compiler.OLDEST_VERSION)
every_build = pytest.mark.parametrize(
    ("version", "architecture"),
    list(product((OLDEST_ALLOWED, "1.27.0", "1.28.0", "newest"), CORES)),
)


def mpy_cross(version):
    """The newest is the package's own dependency. The Makefile installs the others."""
    if version == "newest":
        return compiler.installed_compiler()
    for program in Path(sys.prefix, "mpy-cross", version, "mpy_cross").glob("mpy-cross*"):
        program.chmod(0o755)
        return program
    pytest.skip(f"mpy-cross {version} is not installed; `make test` installs it")


def compiled(source, version, architecture):
    mpy = compiler.compile_with(mpy_cross(version), source, architecture)
    return viper_functions(mpy, architecture)


def use_compiled_kernel(monkeypatch, *build):
    millicelsius, evaluate = compiled(*build)

    def converter(table, owner):
        return partial(millicelsius, Cell(table), Cell(owner), Cell(0))

    monkeypatch.setattr(kernel, "converter", converter)
    monkeypatch.setattr(kernel, "evaluate", evaluate)
    monkeypatch.setattr("seebeck.thermocouple._loaded", {})


@every_build
def test_the_kernel_gives_cpythons_bits(monkeypatch, version, architecture):
    script = kernel_bits.script(steps=12)
    expected = kernel_bits.output_under_cpython(script)
    use_compiled_kernel(monkeypatch, KERNEL, version, architecture)
    assert kernel_bits.output_under_cpython(script) == expected


@every_build
def test_the_digit_printer_gives_cpythons_bytes(version, architecture):
    def printed(put_text, put_number):
        values = (0, 1, -1, 9, -10, 999, 1000, -270_000, 2_315_000, 2**30 - 1, 1 - 2**30)
        for value, decimals, digits, width in product(values, (0, 3), (1, 4), (0, 9)):
            buffer = bytearray(b"." * 32)
            end = put_text(buffer, 1, b"T1 ")
            end = put_number(buffer, end, value, decimals, digits, width)
            yield put_text(buffer, put_text(buffer, end, ""), " ok"), buffer

    plain = runpy.run_path(DIGITS)
    expected = list(printed(plain["put_text"], plain["put_number"]))
    assert (16, b".T1  -270.000 ok".ljust(32, b".")) in expected
    assert list(printed(*compiled(DIGITS, version, architecture))) == expected


@pytest.mark.parametrize("version", ["1.26.0", "1.27.0"])
def test_an_index_that_is_shifted_in_place_is_caught(monkeypatch, tmp_path, version):
    """Without the kernel's way round it, and by the very check that a board makes."""
    bare = tmp_path / "kernel.py"
    bare.write_text(KERNEL.read_text("utf-8").replace("[curve + 0]", "[curve]"), "utf-8")
    use_compiled_kernel(monkeypatch, bare, version, "rv32imc")
    with pytest.raises((Miscompiled, RuntimeError), match=r"UNMAPPED|known value wrongly"):
        Thermocouple("K")
    use_compiled_kernel(monkeypatch, bare, "1.28.0", "rv32imc")
    assert Thermocouple("K").millicelsius(4_096_000, 25_000) == 124_310


@pytest.mark.skipif(
    (sys.platform, platform.machine()) != ("linux", "x86_64"), reason="it is that build's fault"
)
def test_a_wrecked_stack_pointer_is_caught():
    put_text, _ = compiled(DIGITS, "1.25.0", "rv32imc")
    with pytest.raises(Miscompiled, match="WRITE_UNMAPPED"):
        put_text(bytearray(1), 0, b"x")


def test_that_compiler_is_not_used_even_when_it_is_the_installed_one(monkeypatch):
    monkeypatch.setattr("mpy_cross.mpy_cross", str(mpy_cross("1.25.0")))
    monkeypatch.setattr(compiler, "installed_compiler", compiler.installed_compiler.__wrapped__)
    with pytest.raises(UserError, match=r"1\.26 or later.* v1\.25\.0.* --upgrade mpy-cross"):
        compiler.compile_file.__wrapped__(KERNEL, "rv32imc")
    assert compiler.trusted(mpy_cross(OLDEST_ALLOWED))
