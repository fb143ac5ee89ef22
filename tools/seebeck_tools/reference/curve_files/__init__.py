"""Users' own curves: a table in CSV, or a certificate's polynomials in TOML."""

import hashlib
import re
import unicodedata
from functools import lru_cache
from pathlib import Path

from seebeck_tools.errors import UserError
from seebeck_tools.files.textfile import read_text
from seebeck_tools.reference.curve_files.certificate import read_certificate
from seebeck_tools.reference.curve_files.draft import Refusal
from seebeck_tools.reference.curve_files.tabulated import read_table
from seebeck_tools.reference.curves import Curve

_MOST_CHARACTERS = 1_000_000
_STEM_CHARACTERS = 9
_DIGEST_CHARACTERS = 6


def read_curve(path: Path) -> Curve:
    text = read_text(path, _MOST_CHARACTERS).replace("\u00a0", " ")  # as pasted from a web page
    try:
        return _curve_in(text, path.name)
    except Refusal as refusal:
        place = f"{path}, {refusal.place}" if refusal.place else path
        raise UserError(f"{place}: {refusal}") from refusal


@lru_cache(maxsize=32)
def _curve_in(text: str, file_name: str) -> Curve:
    is_toml = file_name.lower().endswith(".toml") or "[[pieces]]" in text
    draft = read_certificate(text) if is_toml else read_table(text)
    return draft.finished(_name(Path(file_name).stem, draft.figures))


def _name(stem: str, figures: tuple[float, ...]) -> str:
    """Such as probe7_3fa2c1, which is safe in commands, CSV and as a module's name.

    A board ties calibration to the name, so that changes with any of the curve's figures.
    """
    letters = re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKD", stem).lower())
    letters = letters if letters[:1].isalpha() else "tc" + letters
    digest = hashlib.sha256(" ".join(f"{figure:z.12g}" for figure in figures).encode()).hexdigest()
    return f"{letters[:_STEM_CHARACTERS]}_{digest[:_DIGEST_CHARACTERS]}"
