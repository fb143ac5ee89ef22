"""The dependencies that `pyproject.toml` leaves out where PyPI has no build of them."""

from importlib.util import find_spec

from seebeck_tools.errors import UserError

_PACKAGES = {"littlefs": "littlefs-python", "mpy_cross": "mpy-cross"}


def require(module: str, purpose: str) -> None:
    """Call it before the import, so that what is missing takes one line and no traceback."""
    if not find_spec(module):
        package = _PACKAGES.get(module, module)
        raise UserError(
            f"{purpose} needs {package}, which is left out where PyPI has no build of it, as on "
            f"32-bit ARM. Try `pip install {package}`, or use a 64-bit system."
        )
