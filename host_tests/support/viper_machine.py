"""Runs the viper functions of a .mpy file on an emulated 32-bit core, under Unicorn.

There is no MicroPython here: the few calls that viper makes into it are answered from Python.
The layouts and numbers are those of .mpy format 6.3.
"""

import io
import struct
from array import array
from types import SimpleNamespace

import unicorn
from unicorn import arm_const as arm
from unicorn import riscv_const as riscv

CORES = {
    "armv7m": SimpleNamespace(
        kind=(unicorn.UC_ARCH_ARM, unicorn.UC_MODE_THUMB),
        model=arm.UC_CPU_ARM_CORTEX_M33,
        arguments=[getattr(arm, f"UC_ARM_REG_R{n}") for n in range(4)],
        scratch=[getattr(arm, f"UC_ARM_REG_R{n}") for n in (1, 2, 3, 12)],
        kept=[getattr(arm, f"UC_ARM_REG_R{n}") for n in range(4, 12)],
        stack=arm.UC_ARM_REG_SP,
        link=arm.UC_ARM_REG_LR,
        counter=arm.UC_ARM_REG_PC,
        code_bit=1,
        return_instruction=b"\x70\x47",  # bx lr
    ),
    "rv32imc": SimpleNamespace(
        kind=(unicorn.UC_ARCH_RISCV, unicorn.UC_MODE_RISCV32),
        model=riscv.UC_CPU_RISCV32_SIFIVE_E31,  # RV32IMAC, and nothing more
        arguments=[getattr(riscv, f"UC_RISCV_REG_A{n}") for n in range(4)],
        scratch=[getattr(riscv, f"UC_RISCV_REG_{k}{n}") for k in "AT" for n in range(1, 7)],
        kept=[getattr(riscv, f"UC_RISCV_REG_S{n}") for n in range(12)],
        stack=riscv.UC_RISCV_REG_SP,
        link=riscv.UC_RISCV_REG_RA,
        counter=riscv.UC_RISCV_REG_PC,
        code_bit=0,
        return_instruction=b"\x82\x80",  # c.ret
    ),
}
_STUBS, _END, _CODE, _DATA, _STACK = 0x1000_0000, 0x1000_0400, 0x1000_1000, 0x2000_0000, 0x3000_0000
_REGION_BYTES, _STACK_BYTES, _WORD = 0x10_0000, 4096, 0xFFFF_FFFF
_MOST_INSTRUCTIONS = 2_000_000
_RUBBISH = 0xDEAD_BEE0
_RUNTIME_ENTRIES = 64
_FUNCTION_TABLE = object()
_VIPER = 2
_OBJECT, _BOOL, _INT, _UINT = range(4)
_IS, _ADD = 7, 27
_SMALL_INTEGERS = range(-(1 << 30), 1 << 30)


class Miscompiled(AssertionError):
    """The code went astray, or broke the calling convention."""


class MpyFile:
    def __init__(self, content):
        self._file = io.BytesIO(content[4:])
        name_count, constant_count = self._number(), self._number()
        self.names = [self._name() for _ in range(name_count)]
        self.constants = [self._constant() for _ in range(constant_count)]
        self.viper_functions = list(self._viper_functions())  # in the source's order

    def _number(self):
        value = 0
        while (byte := self._file.read(1)[0]) & 0x80:
            value = (value | byte & 0x7F) << 7
        return value | byte

    def _name(self):
        """One of MicroPython's own names comes as its number."""
        length, is_built_in = divmod(self._number(), 2)
        return length if is_built_in else self._file.read(length + 1)[:-1].decode()

    def _constant(self):
        """Only the function table's place matters to these functions."""
        kind = self._number()
        if kind == 10:  # a tuple
            for _ in range(self._number()):
                self._constant()
        elif kind >= 5:  # text, and then numbers as text
            self._file.read(self._number() + (kind <= 6))
        return _FUNCTION_TABLE if kind == 0 else None

    def _viper_functions(self):
        header = self._number()
        code = self._file.read(header >> 3)
        if header & 3:
            self._number()  # its flags
        if header & 3 == _VIPER:
            yield code
        for _ in range(self._number() if header & 4 else 0):
            yield from self._viper_functions()


def viper_functions(mpy, architecture):
    """Callable as under CPython, but a closure takes its variables first, each in a `Cell`."""
    file = MpyFile(mpy)
    return [ViperFunction(file, code, architecture) for code in file.viper_functions]


class ViperFunction:
    """Has a core to itself, so that what it calls may call another."""

    def __init__(self, file, code, architecture):
        self._core = core = CORES[architecture]
        self._file = file
        self._cpu = cpu = unicorn.Uc(*core.kind)
        cpu.ctl_set_cpu_model(core.model)
        cpu.mem_map(_STUBS, _REGION_BYTES, unicorn.UC_PROT_READ | unicorn.UC_PROT_EXEC)
        cpu.mem_map(_DATA, _REGION_BYTES, unicorn.UC_PROT_READ | unicorn.UC_PROT_WRITE)
        cpu.mem_map(_STACK, _STACK_BYTES, unicorn.UC_PROT_READ | unicorn.UC_PROT_WRITE)
        cpu.mem_write(_STUBS, core.return_instruction * _RUNTIME_ENTRIES)
        cpu.hook_add(unicorn.UC_HOOK_CODE, self._serve, None, _STUBS, _STUBS + 2 * _RUNTIME_ENTRIES)
        self._free, self._objects, self._buffers = _DATA, {}, []

        entries = [_STUBS + 2 * n | core.code_bit for n in range(_RUNTIME_ENTRIES)]
        table = self._words(*map(self._handle, (None, False, True)), *entries[3:])
        self._lasting_objects = dict(self._objects)
        names = self._store(array("H", range(len(file.names))).tobytes())
        constants = self._words(*(table * (each is _FUNCTION_TABLE) for each in file.constants))
        self._function_object = self._words(0, self._words(0, 0, names, constants))
        self._first_free = self._free
        cpu.mem_write(_CODE, code)

    def __call__(self, *arguments):
        cpu, core = self._cpu, self._core
        self._free, self._objects, self._buffers = self._first_free, dict(self._lasting_objects), []
        handles = self._words(*map(self._handle, arguments))
        kept = {register: _RUBBISH + n for n, register in enumerate(core.kept)}
        kept[core.stack] = _STACK + _STACK_BYTES
        given = zip(
            core.arguments, (self._function_object, len(arguments), 0, handles), strict=True
        )
        for register, value in (*kept.items(), *given, (core.link, _END | core.code_bit)):
            cpu.reg_write(register, value)
        try:
            cpu.emu_start(_CODE | core.code_bit, _END, count=_MOST_INSTRUCTIONS)
        except unicorn.UcError as error:
            raise Miscompiled(f"{error}, with SP at {cpu.reg_read(core.stack):#x}") from error
        if cpu.reg_read(core.counter) != _END:
            raise Miscompiled("it did not return")
        if any(cpu.reg_read(register) != value for register, value in kept.items()):
            raise Miscompiled("it changed a register of its caller's")
        for at, view in self._buffers:
            if not view.readonly:
                view[:] = cpu.mem_read(at, len(view))
        return self._object(cpu.reg_read(core.arguments[0]))

    def _serve(self, cpu, address, *_):
        core = self._core
        result = self._runtime((address - _STUBS) // 2, *map(cpu.reg_read, core.arguments[:3]))
        for register in core.scratch:  # as any C function may
            cpu.reg_write(register, _RUBBISH)
        cpu.reg_write(core.arguments[0], result & _WORD)

    def _runtime(self, entry, first, second, third):
        """`mp_fun_table`, by the entry's number."""
        match entry:
            case 3:  # native_from_obj
                return self._native(first, second)
            case 4:  # native_to_obj
                kinds = {_BOOL: bool(first), _INT: _signed(first), _UINT: first}
                return first if second == _OBJECT else self._handle(kinds[second])
            case 5:  # swap_globals
                return 0
            case 7:  # load_global. `len` is the only one that is used.
                return self._handle(len)
            case 10:  # load_method
                method = getattr(self._object(first), self._file.names[second])
                self._cpu.mem_write(third, struct.pack("<2I", self._handle(method), 0))
                return 0
            case 16:  # obj_is_true
                return bool(self._object(first))
            case 18 if first == _IS:
                return self._handle(second == third)
            case 18 if first == _ADD:
                return self._handle(self._object(second) + self._object(third))
            case 27:  # call_function_n_kw
                return self._handle(self._object(first)(*self._objects_at(third, second)))
            case 28:  # call_method_n_kw
                (method,) = self._objects_at(third, 1)
                return self._handle(method(*self._objects_at(third + 8, first)))
            case 32 | 33:  # nlr_push and nlr_pop: an exception ends the emulation instead
                return 0
            case 34:  # raise
                raise self._object(first)
            case 46:  # small_int_floor_divide
                return _signed(first) // _signed(second)
        raise Miscompiled(f"it called entry {entry} of MicroPython's table, with {first:#x}")

    def _native(self, handle, kind):
        if kind == _OBJECT:
            return handle
        value = self._object(handle)
        if kind <= _UINT:
            return int(value)
        view = memoryview(value.encode() if isinstance(value, str) else value).cast("B")
        if not any(view.obj is other.obj for _, other in self._buffers):
            self._buffers.append((self._store(view.tobytes()), view))
        return next(at for at, other in self._buffers if other.obj is view.obj)

    def _handle(self, value):
        """A small integer is its own handle. A cell's content lies in its second word."""
        if type(value) is int and value in _SMALL_INTEGERS:
            return (value << 1 | 1) & _WORD
        if value is None or type(value) is bool:
            for handle, other in self._objects.items():
                if other is value:
                    return handle
        handle = self._words(0, self._handle(value.content) if isinstance(value, Cell) else 0)
        self._objects[handle] = value
        return handle

    def _object(self, handle):
        return _signed(handle) >> 1 if handle & 1 else self._objects[handle]

    def _objects_at(self, address, count):
        return map(self._object, array("I", self._cpu.mem_read(address, 4 * count)))

    def _words(self, *words):
        return self._store(array("I", words).tobytes())

    def _store(self, content):
        address = self._free
        self._cpu.mem_write(address, content)
        self._free += len(content) + 7 & ~3
        return address


class Cell:
    def __init__(self, content):
        self.content = content


def _signed(word):
    return word - (word >> 31 << 32)
