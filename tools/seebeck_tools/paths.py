"""Where the firmware and the profiles lie, in a checkout or in an installed wheel."""

from pathlib import Path

_TOOLS = Path(__file__).resolve().parent
_IN_CHECKOUT = _TOOLS.parent.name == "tools" and (_TOOLS.parents[1] / "firmware").is_dir()
_ROOT = _TOOLS.parents[1] if _IN_CHECKOUT else _TOOLS / "bundled"

CHECKOUT = _ROOT if _IN_CHECKOUT else None
BOARDS = _ROOT / "boards"
FIRMWARE_MAIN = _ROOT / "firmware" / "main.py"
FIRMWARE_PACKAGE = (_ROOT / "firmware" if _IN_CHECKOUT else _TOOLS.parent) / "seebeck"
