"""The instrument's modules for a board with a network: linked, with Microdot among them."""

import ast
from functools import cache
from pathlib import Path

from seebeck_tools import paths
from seebeck_tools.deploy import microdot_copy
from seebeck_tools.deploy.compiler import compile_text
from seebeck_tools.deploy.linker import Linker
from seebeck_tools.deploy.short_names import shorten

_JOINED = ("app.py", "instrument/", "ports/send_queue.py")  # the library stays, for users' programs
# These load only when they are first used. The network's entry decides whether the rest fits.
_APART = (
    "instrument/meter/",
    "instrument/capture/",
    "instrument/outputs/plot.py",
    "instrument/network/__init__.py",
)
_FOR_THE_NETWORK = ("instrument/network/", "ports/")
# These are seldom used, and keep nothing. Within a group, each comes after what it imports.
_PAGED = (
    ["seebeck.instrument.commands.artisan"],
    ["seebeck.instrument.commands.calibrate"],
    ["seebeck.instrument.commands.people"],
    ["seebeck.instrument.commands.saving"],
    ["seebeck.instrument.restoring"],
    ["seebeck.instrument.network.metrics"],
    ["seebeck.instrument.outputs.log.reader", "seebeck.instrument.network.log_text"],
    ["microdot.websocket", "seebeck.instrument.network.artisan"],
)


def is_joined(source: str) -> bool:
    return source.startswith(_JOINED) and not source.startswith(_APART)


@cache
def linked_sources(sources: tuple[str, ...]) -> dict[str, str]:
    """By path within the package: the parts, and a stub for each of `sources`."""
    package = paths.FIRMWARE_PACKAGE
    paths_of = {_module_of(source): source for source in sources}
    texts = {module: (package / source).read_text("utf-8") for module, source in paths_of.items()}
    texts |= microdot_copy.sources()
    files = {module: f"lib/{module.replace('.', '/')}.mpy" for module in texts}
    linker = Linker(texts, files, [group for group in _PAGED if group[-1] in texts])
    linker.add(name for name, path in paths_of.items() if not path.startswith(_FOR_THE_NETWORK))
    linker.add(paths_of)
    linker.add_paged()
    others = set(package.rglob("*.py")) - {package / source for source in sources}
    shorten(list(linker.parts.values()), [ast.parse(path.read_bytes()) for path in others])
    linked = linker.stubs | {name: ast.unparse(tree) for name, tree in linker.parts.items()}
    return {
        paths_of.get(module, module.removeprefix("seebeck.") + ".py"): text
        for module, text in linked.items()
        if module.startswith("seebeck.")
    }


@cache
def compiled(sources: tuple[str, ...], architecture: str) -> dict[str, bytes]:
    return {
        source: compile_text(Path(source).stem, text, architecture)
        for source, text in linked_sources(sources).items()
    }


def _module_of(source: str) -> str:
    return "seebeck." + source.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
