"""The `package.json` from which `mpremote mip install` takes the library."""

import json

from seebeck import __version__
from seebeck_tools.deploy.bundle import firmware_sources, with_imports
from seebeck_tools.reference import TYPES


def package_json() -> str:
    """The standard types, probes and every driver; not the console or the sampler."""
    roots = [name for name in firmware_sources() if name.startswith("chips/")]
    roots += [f"tables/{name.lower()}.py" for name in ("__init__", *TYPES)]
    names = sorted(with_imports(["__init__.py", *roots]))
    urls = ",\n".join(f"    {json.dumps([f'seebeck/{n}', f'firmware/seebeck/{n}'])}" for n in names)
    return f'{{\n  "version": "{__version__}",\n  "deps": [],\n  "urls": [\n{urls}\n  ]\n}}\n'
