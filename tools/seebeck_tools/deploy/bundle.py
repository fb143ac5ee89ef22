"""The files that a profile needs on a board, compiled for its processor."""

import ast
from collections.abc import Iterable

from seebeck_tools import paths
from seebeck_tools.deploy import joined, microdot_copy
from seebeck_tools.deploy.compiler import compile_file, compile_text
from seebeck_tools.generator.table import table_of
from seebeck_tools.profiles import Profile
from seebeck_tools.profiles.outputs import output_names
from seebeck_tools.profiles.profile import BOARD_FILE
from seebeck_tools.reference import TYPES

PACKAGE_FOLDER = "lib/seebeck"
MAIN_FILE = "main.py"
_HOST_ONLY = "cpython.py"
_I2C_BUS = "instrument/i2c_bus.py"
_CAPTURE = "instrument/capture/"
_SOFT_I2C_BUS = "instrument/soft_i2c_bus.py"
_HELP_FILE = "instrument/commands/help.txt"
_NETWORK = "instrument/network/"
_PAGE_FILE = _NETWORK + "page.html"
_MICRODOT_LICENCE = "MICRODOT_LICENSE.txt"
OWN_ENDINGS = (".py", ".mpy", _PAGE_FILE, _MICRODOT_LICENCE)  # of files that flashing may remove


def firmware_sources() -> list[str]:
    """Every module that can go on a board, as a path within the package."""
    package = paths.FIRMWARE_PACKAGE
    names = (path.relative_to(package).as_posix() for path in package.rglob("*.py"))
    return sorted(name for name in names if name != _HOST_ONLY)


def with_imports(names: Iterable[str]) -> set[str]:
    """Those modules, and every firmware module that they import by name."""
    found: set[str] = set()
    waiting, known = list(names), set(firmware_sources())
    while waiting:
        found.add(name := waiting.pop())
        for node in ast.walk(ast.parse((paths.FIRMWARE_PACKAGE / name).read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                module = getattr(node, "module", None) or node.names[0].name
                path = module.removeprefix("seebeck.").replace(".", "/") + ".py"
                waiting += {path} & known - found
    return found


def sources_for(profile: Profile) -> list[str]:
    """Leaves out other ports, drivers and outputs, and types that none of the chips can measure."""
    wanted = {"chips/__init__.py", "tables/__init__.py", "ports/__init__.py"}
    wanted.add(f"ports/{profile.processor.port}.py")
    wanted |= {f"tables/{letter.lower()}.py" for letter in TYPES if _measurable(profile, letter)}
    wanted |= {f"tables/{channel.type.lower()}.py" for channel in profile.channels}
    wanted |= with_imports(f"chips/{chip.model}.py" for chip in profile.chips.values())
    wanted |= _capture_sources(profile) | _network_sources(profile)
    if any(bus.kind == "i2c" for bus in profile.buses.values()):
        wanted.add(_I2C_BUS)
    if any(bus.kind == "i2c" and bus.is_soft for bus in profile.buses.values()):
        wanted.add(_SOFT_I2C_BUS)
    optional = (
        "chips/",
        "tables/",
        "ports/",
        _I2C_BUS,
        _SOFT_I2C_BUS,
        _CAPTURE,
        _NETWORK,
        *_unused_outputs(profile),
    )
    return [name for name in firmware_sources() if name in wanted or not name.startswith(optional)]


def board_files(profile: Profile, architecture: str) -> dict[str, bytes]:
    """By path on the board."""
    sources, texts = sources_for(profile), [_HELP_FILE]
    files: dict[str, bytes] = {}
    if "network" in profile.outputs:
        for name, code in joined.compiled(joined_sources(profile), architecture).items():
            files[_on_board(name)] = code
        files[f"{PACKAGE_FOLDER}/{_MICRODOT_LICENCE}"] = microdot_copy.licence()
        sources = [name for name in sources if _on_board(name) not in files]
        texts.append(_PAGE_FILE)
    files |= compiled(sources, architecture)
    for name, curve in profile.curves.items():
        source = table_of(curve).module_source()
        files[_on_board(f"tables/{name}.py")] = compile_text(name, source, architecture)
    for name in texts:
        text = (paths.FIRMWARE_PACKAGE / name).read_text("utf-8")
        files[f"{PACKAGE_FOLDER}/{name}"] = text.encode()
    files[BOARD_FILE] = profile.board_json().encode()
    files[MAIN_FILE] = paths.FIRMWARE_MAIN.read_bytes()
    return files


def compiled(sources: list[str], architecture: str) -> dict[str, bytes]:
    return {
        _on_board(name): compile_file(paths.FIRMWARE_PACKAGE / name, architecture)
        for name in sources
    }


def joined_sources(profile: Profile) -> tuple[str, ...]:
    """Those that a board with a network has linked: all that it loads as it starts."""
    unused_layout = "probe_list.py" if len(profile.channels) == 1 else "one_probe.py"
    sources = filter(joined.is_joined, sources_for(profile))
    return tuple(name for name in sources if not name.endswith(f"/display/{unused_layout}"))


def _on_board(source: str) -> str:
    return f"{PACKAGE_FOLDER}/{source.removesuffix('.py')}.mpy"


def _network_sources(profile: Profile) -> set[str]:
    options = profile.outputs.get("network")
    if not options:
        return set()
    unused = [] if "log" in profile.outputs else ["log_text"]
    unused += [] if options["mqtt"] else ["mqtt", "home_assistant"]
    unused += [] if options["scpi"] else ["scpi", "protection"]
    sources = {name for name in firmware_sources() if name.startswith(_NETWORK)}
    return sources - {f"{_NETWORK}{name}.py" for name in unused} | {"ports/send_queue.py"}


def _capture_sources(profile: Profile) -> set[str]:
    """A board whose chips cannot capture carries only enough to say so."""
    sources = [name for name in firmware_sources() if name.startswith(_CAPTURE)]
    models = {profile.chips[channel.chip].model for channel in profile.channels}
    converters = {f"{_CAPTURE}{model}.py" for model in models} & set(sources)
    plan = {f"{_CAPTURE}__init__.py", f"{_CAPTURE}plan.py"}
    if not converters:
        return plan
    shared = {f"{_CAPTURE}session.py", *converters}
    return plan | {name for name in with_imports(shared) if name in sources}


def _unused_outputs(profile: Profile) -> list[str]:
    return [f"instrument/outputs/{name}/" for name in output_names() if name not in profile.outputs]


def _measurable(profile: Profile, letter: str) -> bool:
    return not all(profile.chips[row.chip].objection_to(letter) for row in profile.channels)
